//! The window's teaching parts: lessons, worked calculations and teaching layers.

mod author;
pub mod catalogue;
pub mod layers;
pub mod lesson;
mod task;
pub mod welcome;
pub mod working;
