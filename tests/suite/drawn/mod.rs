//! Tests of what the program draws with no display.

mod cells;
#[cfg(unix)]
mod docs;
mod figures;
mod imagery;
mod library;
mod map;
mod pictures;
pub mod pinhole;
mod values;
mod vector;
pub mod workshop;
