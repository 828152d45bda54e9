//! Writes the tiles of a cover to a file, with progress and a way to cancel.

use std::io;
use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use anyhow::{Context, Result};
use bevy::prelude::*;

use crate::draw::CoveredGeometry;
use crate::export::tile_list::{Format, TileList};
use crate::grid::cover::Run;
use crate::platform::atomic_file::AtomicFile;
use crate::platform::job::Job;
use crate::tiling::cover::Band;
use crate::viewer::commands::{ExportCommand, ListRequest, Outbox, Saveable};
use crate::viewer::waker::Waker;

/// The list that is being written.
#[derive(Resource, Default)]
pub struct ListExport {
    job: Option<Job<PathBuf>>,
    written_percent: Arc<AtomicU64>,
}

impl ListExport {
    /// `None` unless a list is being written.
    pub fn written_percent(&self) -> Option<u64> {
        self.job.as_ref().map(|_| self.written_percent.load(Ordering::Relaxed))
    }
}

impl Drop for ListExport {
    /// Closing the window must not leave half a list behind.
    fn drop(&mut self) {
        self.job.take().into_iter().for_each(Job::stop);
    }
}

pub fn plugin(app: &mut App) {
    app.init_resource::<ListExport>().add_observer(start).add_systems(Update, finish);
}

fn start(command: On<ExportCommand>, waker: Res<Waker>, mut export: ResMut<ListExport>) {
    match command.clone() {
        ExportCommand::CancelList => export.job = None,
        ExportCommand::Save(Saveable::TileList(request), path) => {
            let ListRequest { covered, levels, format, tile_count } = request;
            let (progress, shown) = (waker.clone(), Arc::clone(&export.written_percent));
            export.job = Some(waker.job(move |goes_on| {
                let report = |count: u64| {
                    let percent = 100 * count / tile_count.max(1);
                    if shown.swap(percent, Ordering::Relaxed) != percent {
                        progress.wake();
                    }
                    goes_on()
                };
                write_list(&path, &covered, levels.clone(), &format, report).map(|()| path.clone())
            }));
        }
        _ => {}
    }
}

fn finish(mut export: ResMut<ListExport>, mut outbox: Outbox) {
    if let Some(result) = Job::take_result(&mut export.job) {
        outbox.report(result.map(|path| format!("Saved {}", path.display())));
    }
}

/// Writes every tile of the levels, or nothing if `goes_on`, which is told the count so far, says no.
fn write_list(
    path: &Path,
    covered: &CoveredGeometry,
    levels: RangeInclusive<u8>,
    format: &Format,
    mut goes_on: impl FnMut(u64) -> bool,
) -> Result<()> {
    let mut count = 0;
    let mut list = TileList::new(AtomicFile::create(path)?, format, covered.cover.grid());
    let mut write = |run: Run| {
        if !goes_on(count) {
            return Err(io::ErrorKind::Interrupted.into());
        }
        count += run.count();
        list.write(&run)
    };
    // A box is a single run at any level, so a cancel is looked for a row or a cell at a time.
    let written = covered.cover.levels(levels, false, |run| match &run {
        Run::Band(band) => (band.rows.clone().rev())
            .try_for_each(|row| write(Run::Band(Band { rows: row..row + 1, ..band.clone() }))),
        Run::Family(..) => run.try_for_each(&mut |cell| write(Run::Family(cell, cell.level()))),
    });
    written
        .and_then(|()| list.finish())
        .with_context(|| format!("cannot write {}", path.display()))?
        .commit()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::earth::Bounds;
    use crate::scene::{GeometryFiles, Scene};

    #[test]
    fn a_cancelled_export_stops_within_a_box_and_leaves_no_file() {
        let scene = Scene { cover_box: Some(Bounds::WORLD), ..Scene::default() };
        let read = GeometryFiles::of(&scene).read(Vec::new()).unwrap();
        let covered = CoveredGeometry::new(read.into(), scene.cover_box, scene.grid);
        let (folder, mut counts) = (tempfile::tempdir().unwrap(), Vec::new());
        let goes_on = |count| {
            counts.push(count);
            count < 5000
        };
        assert!(
            write_list(&folder.path().join("a.txt"), &covered, 12..=12, &Format::Csv, goes_on)
                .is_err()
        );
        assert_eq!((counts, folder.path().read_dir().unwrap().count()), (vec![0, 4096, 8192], 0));
    }
}
