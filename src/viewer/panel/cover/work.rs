//! The Cover section's long work: counting levels and writing the list. Both can be cancelled.

use std::io;
use std::ops::RangeInclusive;
use std::path::Path;
use std::sync::{Arc, OnceLock};

use anyhow::{Context, Result};

use crate::draw::Footprint;
use crate::export::tile_list::{Format, TileList};
use crate::support::atomic_file::AtomicFile;
use crate::tiling::cover::Band;
use crate::viewer::window::{Job, Waker};

/// The counts of one footprint, by level, as they come in.
pub struct Tally {
    pub footprint: Arc<Footprint>,
    counts: Arc<[OnceLock<u64>]>,
    pub asked: Option<RangeInclusive<u8>>,
    pub counting: Option<Job<()>>,
}

impl Tally {
    pub fn new(footprint: &Arc<Footprint>) -> Self {
        let counts = (0..=footprint.scheme.max_level()).map(|_| OnceLock::new()).collect();
        Self { footprint: Arc::clone(footprint), counts, asked: None, counting: None }
    }

    /// `None` until the level has been counted.
    pub fn count_at(&self, level: u8) -> Option<u64> {
        self.counts[usize::from(level)].get().copied()
    }

    /// Starts to count those of the levels that are not known yet, unless they were asked for last.
    pub fn ask(&mut self, levels: RangeInclusive<u8>, waker: &Waker) {
        Job::take_result(&mut self.counting);
        if self.asked.replace(levels.clone()) == Some(levels.clone()) {
            return;
        }
        let (footprint, counts, progress) =
            (Arc::clone(&self.footprint), Arc::clone(&self.counts), waker.clone());
        self.counting = Some(waker.job(move |goes_on| {
            for level in levels.filter(|&level| counts[usize::from(level)].get().is_none()) {
                let Some(count) = footprint.cover.count(level, goes_on) else { break };
                counts[usize::from(level)].get_or_init(|| count);
                progress.wake();
            }
            Ok(())
        }));
    }
}

/// Writes every tile of the levels, or nothing if `goes_on`, which is told the count so far, says no.
pub fn write_list(
    path: &Path,
    footprint: &Footprint,
    levels: RangeInclusive<u8>,
    format: &Format,
    mut goes_on: impl FnMut(u64) -> bool,
) -> Result<()> {
    let mut count = 0;
    let mut list = TileList::new(AtomicFile::create(path)?, format, footprint.scheme);
    // A box is a single band at any level, so a cancel is looked for a row at a time.
    let written = footprint.cover.levels(levels, false, |band| {
        band.rows.clone().rev().try_for_each(|row| {
            if !goes_on(count) {
                return Err(io::ErrorKind::Interrupted.into());
            }
            let row = Band { rows: row..row + 1, ..band.clone() };
            count += row.count();
            list.write(&row)
        })
    });
    written
        .and_then(|()| list.finish())
        .with_context(|| format!("cannot write {}", path.display()))?
        .commit()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::draw::FootprintSource;
    use crate::earth::Bounds;
    use crate::scene::Scene;

    #[test]
    fn a_cancelled_export_stops_within_a_box_and_leaves_no_file() {
        let scene = Scene { cover_box: Some(Bounds::WORLD), ..Scene::default() };
        let footprint = FootprintSource::of(&scene).unwrap().load().unwrap();
        let (folder, mut counts) = (tempfile::tempdir().unwrap(), Vec::new());
        let goes_on = |count| {
            counts.push(count);
            count < 5000
        };
        assert!(
            write_list(&folder.path().join("a.txt"), &footprint, 12..=12, &Format::Csv, goes_on)
                .is_err()
        );
        assert_eq!((counts, folder.path().read_dir().unwrap().count()), (vec![0, 4096, 8192], 0));
    }
}
