//! Worked calculations and lessons.

#[cfg(test)]
mod arithmetic;
pub mod lesson;
pub mod levels;
pub mod player;
mod quarters;
pub mod task;
pub mod working;
