//! Numbers by tile or cell: rows are gathered into totals, and the totals ranked and classed.
//!
//! [`read`] makes one tally as the rows pass, for the command. [`FileValues`] keeps enough of them to
//! make a tally of any level, for the globe.

mod account;
mod bins;
mod kept;
mod progress;
mod ranked;
mod reader;
mod scale;
mod target;
#[cfg(test)]
mod tests;
mod total;

pub use bins::Entry;
pub use kept::{FileValues, ValueFiles};
pub use progress::{Progress, ProgressGuard};
pub use ranked::Ranked;
pub use reader::{Question, read};
pub use scale::{Classes, Scale};
pub use target::Target;
pub use total::Stat;
