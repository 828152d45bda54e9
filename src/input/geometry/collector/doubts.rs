//! Warnings, and what can be judged only at the end of an input. Those of its parts can be joined.

use crate::input::geometry::lost_fixes::{self, OtherPoints};
use crate::support::units;

#[derive(Default)]
pub struct Doubts {
    pub warnings: Vec<String>,
    /// Each kind of warning that is given once: its index, and how often it has come again.
    repeated: Vec<(&'static str, usize, u64)>,
    /// Warnings that there was no room for.
    unlisted: u64,
    /// Whether every projected position so far could be degrees, and the name of their system.
    pub fits_degrees: Option<(bool, String)>,
    /// Where each point at 0, 0 was found.
    pub null_points: Vec<String>,
    pub other_points: OtherPoints,
}

impl Doubts {
    pub fn has(&self, kind: &str) -> bool {
        self.repeated.iter().any(|(known, ..)| *known == kind)
    }

    /// Counts `times` more of a kind. If it is new, `warning` is listed.
    pub fn repeat(&mut self, kind: &'static str, times: u64, warning: impl FnOnce() -> String) {
        match self.repeated.iter_mut().find(|(known, ..)| *known == kind) {
            Some((.., count)) => *count += times,
            None => {
                self.repeated.push((kind, self.warnings.len(), times - 1));
                self.warnings.push(warning());
            }
        }
    }

    /// Adds those of the next part, listing no more than `most`.
    pub fn add(&mut self, next: Self, most: usize) {
        for (index, warning) in next.warnings.into_iter().enumerate() {
            match next.repeated.iter().find(|(_, own, _)| *own == index) {
                Some(&(kind, _, count)) => self.repeat(kind, count + 1, || warning),
                None if self.warnings.len() < most => self.warnings.push(warning),
                None => self.unlisted += 1,
            }
        }
        if let Some((fits, name)) = next.fits_degrees {
            self.fits_degrees.get_or_insert((true, name)).0 &= fits;
        }
        self.null_points.extend(next.null_points);
        self.null_points.truncate(most);
        self.other_points.add(next.other_points);
    }

    /// The warnings, and whether the points at 0, 0 are to be left out.
    pub fn judge(self, skips_bad_rows: bool) -> (Vec<String>, bool) {
        let mut warnings = self.warnings;
        for (_, index, count) in self.repeated.into_iter().filter(|&(.., count)| count > 0) {
            warnings[index] += &format!(" ({} more like it)", units::count(count));
        }
        if self.unlisted > 0 {
            warnings.push(format!("{} more warnings are not listed", units::count(self.unlisted)));
        }
        if let Some((true, name)) = self.fits_degrees {
            warnings.push(format!(
                "it was read as {name}, but all its numbers are small enough to be degrees"
            ));
        }
        let stray = self.null_points.first().filter(|_| self.other_points.stand_apart());
        match stray {
            Some(_) if skips_bad_rows => warnings
                .extend(self.null_points.iter().map(|at| format!("{at}{}", lost_fixes::LEFT_OUT))),
            Some(at) => {
                warnings.push(format!("{at}a point lies at 0, 0, {}", lost_fixes::HOW_TO_MEND))
            }
            None => {}
        }
        (warnings, stray.is_some() && skips_bad_rows)
    }
}
