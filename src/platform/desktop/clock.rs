//! The time.

use std::time::Duration;
pub use std::time::{Instant, SystemTime};

/// For measuring how long something takes. It never runs backwards.
pub fn now() -> Instant {
    Instant::now()
}

/// The date and time of day.
pub fn wall_time() -> SystemTime {
    SystemTime::now()
}

/// For how long the calling thread has been ready while another had its core. Zero on a system
/// that does not tell.
pub fn displaced_so_far() -> Duration {
    let statistics = std::fs::read_to_string("/proc/thread-self/schedstat").unwrap_or_default();
    Duration::from_nanos(
        statistics.split(' ').nth(1).and_then(|nanos| nanos.parse().ok()).unwrap_or(0),
    )
}
