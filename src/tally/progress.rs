//! How far a reading has come, and a way to stop it.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};

/// Any thread may look at it.
#[derive(Debug, Default)]
pub struct Progress {
    read_bytes: AtomicU64,
    total_bytes: AtomicU64,
    is_reading: AtomicBool,
    is_cancelled: AtomicBool,
}

/// For whoever waits for a reading. Dropping it cancels that.
#[derive(Debug, Default)]
pub struct ProgressGuard(pub Arc<Progress>);

impl Progress {
    /// While files are being read: the bytes so far, and how many there are, or 0 for a pipe.
    pub fn bytes(&self) -> Option<[u64; 2]> {
        let counts = [&self.read_bytes, &self.total_bytes];
        let is_reading = self.is_reading.load(Ordering::Relaxed);
        is_reading.then(|| counts.map(|count| count.load(Ordering::Relaxed)))
    }

    pub(super) fn start(&self, total_bytes: u64) {
        self.total_bytes.store(total_bytes, Ordering::Relaxed);
        self.is_reading.store(true, Ordering::Relaxed);
    }

    /// Counts more bytes, and says whether to go on.
    pub(super) fn advance(&self, bytes: u64) -> bool {
        self.read_bytes.fetch_add(bytes, Ordering::Relaxed);
        !self.is_cancelled.load(Ordering::Relaxed)
    }
}

impl Drop for ProgressGuard {
    fn drop(&mut self) {
        self.0.is_cancelled.store(true, Ordering::Relaxed);
    }
}
