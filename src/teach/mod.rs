//! Worked calculations and lessons.
