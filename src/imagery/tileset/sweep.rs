//! Visits every tile of a tileset on all cores, in constant memory.

use std::ops::ControlFlow;

use anyhow::{Result, ensure};

use super::Tileset;
use super::store::{Found, outside_the_grid};
use crate::platform::threads;
use crate::support::bad_input::bad_input;
use crate::support::units;
use crate::tiling::{Scheme, Tile};

/// Enough that starting threads costs little beside the work.
const BATCH_TILES: usize = 512;
const FAULTS_LISTED: usize = 20;
/// The most tiles that one entry may stand for, where each must be visited.
const MAX_RUN: u64 = 1 << 28;

/// A tile and those to its south-east that share its content.
#[derive(Clone, Copy)]
pub struct Run {
    pub tile: Tile,
    pub count: u64,
    pub(super) address: super::Address,
}

/// What could not be read: the first few in words, and how many in all.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Faults {
    pub first: Vec<String>,
    pub count: u64,
}

impl Faults {
    pub(super) fn add(&mut self, fault: String) {
        self.count += 1;
        if self.first.len() < FAULTS_LISTED {
            self.first.push(fault);
        }
    }

    pub fn lines(&self) -> Vec<String> {
        let unlisted = self.count - self.first.len() as u64;
        let rest = (unlisted > 0).then(|| format!("{} more are not valid", units::count(unlisted)));
        self.first.iter().cloned().chain(rest).collect()
    }
}

impl Tileset {
    /// Calls `work` beside this thread, and `take` on it, in the order of storage. Unless
    /// `keeps_runs`, each run is a single tile. Gives the entries that lead to no tile.
    pub(super) fn sweep<T: Send + 'static>(
        &self,
        keeps_runs: bool,
        work: impl Fn(Run) -> T + Send + Sync + 'static,
        mut take: impl FnMut(Run, T) -> ControlFlow<()>,
    ) -> Result<Faults> {
        let (mut batch, mut faults) = (Vec::new(), Faults::default());
        let (mut is_stopped, mut longest_run) = (false, 0);
        let mut finish = |batch: Vec<Run>| {
            let results = threads::map(&batch, |&run| work(run));
            batch.into_iter().zip(results).try_for_each(|(run, result)| take(run, result))
        };
        let grid = &self.placement.grid;
        let listed = self.store.list(None, &mut |found| {
            let block = match found {
                Found::Tiles(block) => block,
                Found::Fault(fault) => {
                    faults.add(fault);
                    return ControlFlow::Continue(());
                }
            };
            let Some(first) = grid.place(block).and_then(|square| square.tile()) else {
                faults.add(outside_the_grid(block.first));
                return ControlFlow::Continue(());
            };
            let (side, count) = if keeps_runs { (1, block.count()) } else { (block.side, 1) };
            longest_run = u64::from(side).pow(2);
            is_stopped = longest_run > MAX_RUN;
            let offsets = (0..side).flat_map(|east| (0..side).map(move |south| (east, south)));
            for tile in offsets.flat_map(|(east, south)| {
                Tile::new(Scheme::XYZ, first.z(), first.x() + east, first.y() + south)
            }) {
                batch.push(Run { tile, count, address: block.first });
                is_stopped |=
                    batch.len() == BATCH_TILES && finish(std::mem::take(&mut batch)).is_break();
                if is_stopped {
                    return ControlFlow::Break(());
                }
            }
            ControlFlow::Continue(())
        });
        let cannot = |why: String| bad_input(format!("cannot read {}: {why}", self.path.display()));
        listed.map_err(|error| cannot(format!("{error:#}")))?;
        ensure!(
            longest_run <= MAX_RUN,
            cannot(format!("one entry stands for over {}", units::tiles(MAX_RUN)))
        );
        if !is_stopped {
            let _ = finish(batch);
        }
        Ok(faults)
    }
}
