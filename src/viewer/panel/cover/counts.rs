//! Counts a cover's levels beside the window.

use std::ops::RangeInclusive;
use std::sync::{Arc, OnceLock};

use crate::draw::CoveredGeometry;
use crate::platform::job::Job;
use crate::platform::threads;
use crate::viewer::waker::Waker;

/// The counts of one cover, by level, as they come in.
pub struct LevelCounts {
    pub covered: Arc<CoveredGeometry>,
    counts: Arc<[OnceLock<u64>]>,
    pub asked: Option<RangeInclusive<u8>>,
    pub counting: Option<Job<()>>,
}

impl LevelCounts {
    pub fn new(covered: &Arc<CoveredGeometry>) -> Self {
        let counts = (0..=*covered.cover.grid().levels().end()).map(|_| OnceLock::new()).collect();
        Self { covered: Arc::clone(covered), counts, asked: None, counting: None }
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
        let (covered, counts, progress) =
            (Arc::clone(&self.covered), Arc::clone(&self.counts), waker.clone());
        self.counting = Some(waker.job(move |goes_on| {
            let goes_on = || goes_on() && !threads::is_overdue();
            for level in levels.clone().filter(|&level| counts[usize::from(level)].get().is_none())
            {
                let is_countable = covered.cover.check_size(level, false).is_ok();
                let count = is_countable.then(|| covered.cover.count(level, &goes_on));
                let Some(count) = count.flatten() else { break };
                counts[usize::from(level)].get_or_init(|| count);
                progress.wake();
            }
            Ok(())
        }));
    }
}
