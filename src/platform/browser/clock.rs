//! The time.

use std::time::Duration;
pub use std::time::SystemTime;

pub use web_time::Instant;

/// For measuring how long something takes. It never runs backwards.
pub fn now() -> Instant {
    Instant::now()
}

/// The date and time of day.
pub fn wall_time() -> SystemTime {
    SystemTime::UNIX_EPOCH + Duration::from_millis(js_sys::Date::now() as u64)
}

/// A page is not told.
pub fn displaced_so_far() -> Duration {
    Duration::ZERO
}
