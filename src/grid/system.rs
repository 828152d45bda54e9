//! What a grid must say about itself. It knows a cell by its level and a 64-bit key.

use std::ops::RangeInclusive;

use super::{GridError, Outline};
use crate::earth::LonLat;
use crate::support::text::quoted;
use crate::support::worked::WorkingStep;

/// What a grid is called.
#[derive(Clone, Copy)]
pub struct Naming {
    /// On the command line, and before an id.
    pub name: &'static str,
    /// In the window and in captions.
    pub title: &'static str,
    /// One line for tooltips.
    pub summary: &'static str,
}

/// The polyhedron whose faces a grid is laid out on, blown up to the sphere.
pub struct Solid {
    pub name: &'static str,
    /// The corners of each face, in the order of the faces' numbers.
    pub faces: Vec<Vec<LonLat>>,
    /// What the cells at its corners are, if they differ from the rest.
    pub corner_cells: Option<&'static str>,
}

/// An order in which to visit the cells of a level.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Curve {
    ZOrder,
    Hilbert,
}

pub trait System: Sync {
    fn naming(&self) -> Naming;

    fn levels(&self) -> RangeInclusive<u8>;

    /// How many cells a level has.
    fn cell_count(&self, level: u8) -> u64;

    /// The usual distance across a cell at a latitude. Unless a grid knows better, it is the side
    /// of a square of the mean area.
    fn size_m(&self, level: u8, _lat_deg: f64) -> f64 {
        (super::sphere::EARTH_AREA_M2 / self.cell_count(level) as f64).sqrt()
    }

    /// How much further from a cell's centre its descendants reach than its own corners do, as a
    /// share of that distance.
    fn overhang(&self) -> f64 {
        0.0
    }

    /// The cells of the coarsest level.
    fn roots(&self) -> Vec<u64>;

    fn key_at(&self, point: LonLat, level: u8) -> u64;

    fn center(&self, level: u8, key: u64) -> [f64; 2];

    fn outline(&self, level: u8, key: u64) -> Outline;

    /// `coarser` is one of its levels, and no finer than `level`.
    fn ancestor(&self, level: u8, key: u64, coarser: u8) -> u64;

    /// `level` is not the finest.
    fn children(&self, level: u8, key: u64) -> Vec<u64>;

    /// How many cells of a finer level descend from one.
    fn descendant_count(&self, level: u8, _key: u64, finer: u8) -> u64 {
        self.cell_count(finer) / self.cell_count(level)
    }

    /// The cells that share an edge or a corner with one. They may repeat.
    fn neighbors(&self, level: u8, key: u64) -> Vec<u64>;

    /// One of eight colours, which few of the cell's neighbours want too.
    fn wanted_colour(&self, level: u8, key: u64) -> u8;

    /// The usual spelling of a cell's id.
    fn id(&self, level: u8, key: u64) -> String;

    /// Its other spellings, with their names.
    fn other_ids(&self, _level: u8, _key: u64) -> Vec<(&'static str, String)> {
        Vec::new()
    }

    /// The level and key of an id, in any of its spellings.
    fn parse(&self, text: &str) -> Result<(u8, u64), GridError>;

    /// Whether text that is one of its ids is hardly ever anything else.
    fn has_telling_ids(&self) -> bool {
        false
    }

    /// What sets a cell apart from most, if anything.
    fn remark(&self, _level: u8, _key: u64) -> Option<&'static str> {
        None
    }

    fn solid(&self) -> Option<Solid> {
        None
    }

    /// The curve that its cells lie along, in the order of their ids.
    fn curve(&self) -> Option<Curve> {
        None
    }

    /// The steps from a point to a cell's id, or with no point, from the id to its parts.
    fn working(&self, _level: u8, _key: u64, _point: Option<LonLat>) -> Vec<WorkingStep> {
        Vec::new()
    }

    /// The error for an id, given the part of it that is wrong.
    fn invalid(&self, text: &str, reason: String) -> GridError {
        GridError(format!("{} is not a valid {} id: {reason}", quoted(text), self.naming().name))
    }
}
