//! The files whose numbers colour the grid.

use std::path::PathBuf;

use clap::ValueEnum;

use crate::grid::Grid;
use crate::input::geometry::{Hints, Options};
use crate::tally::{Classes, Question, ValueFiles};

/// Which numbers colour the grid, and how.
#[derive(Clone, Debug, PartialEq)]
pub struct Values {
    pub paths: Vec<PathBuf>,
    /// The grid of the ids that the files list, unless they name another themselves.
    pub listed_grid: Grid,
    pub question: Question,
    pub ramp: Ramp,
    pub classes: Classes,
}

impl Default for Values {
    fn default() -> Self {
        Self {
            paths: Vec::new(),
            listed_grid: Grid::XYZ,
            question: Question::default(),
            ramp: Ramp::Viridis,
            classes: Classes::Auto,
        }
    }
}

impl Values {
    /// What to read.
    pub fn files(&self, hints: &Hints) -> ValueFiles {
        ValueFiles {
            paths: self.paths.clone(),
            options: Options { hints: hints.clone(), ..Options::new(self.listed_grid) },
            question: self.question.clone(),
        }
    }
}

/// The colours from low values to high ones. All can be read by the colour-blind.
#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum Ramp {
    /// From violet through green to yellow
    Viridis,
    /// From dark violet through red to cream
    Magma,
    /// From blue through pink to yellow
    Plasma,
    /// From navy through grey to yellow
    Cividis,
    /// From blue through white to red. It turns at zero if there are values on both sides
    #[value(alias = "blue-red", alias = "rdbu")]
    Diverging,
}
