//! Gathers what a reader finds, as WGS84 degrees, with warnings and errors that say where.

mod doubts;
mod parts;
mod tallied;

use std::collections::HashMap;
use std::fmt::Display;
use std::rc::Rc;

use anyhow::Result;
pub use doubts::Doubts;
use parts::BadPosition;

use super::whereabouts::Whereabouts;
use super::{Options, Reading, lost_fixes};
use crate::earth::Bounds;
use crate::grid::{Cell, cover};
use crate::input::crs::{Converter, Crs, Xy};
use crate::input::limits;
use crate::input::shape::{Part, Shape};
use crate::input::table::Remark;
use crate::support::bad_input::bad_input;
use crate::tiling::cover::{Vertex, Way};

pub struct Collector<'a> {
    pub options: &'a Options,
    pub at: Whereabouts<'a>,
    pub way: Way,
    /// The value of what is added next, or `None` if that is missing.
    pub value: Option<f64>,
    reading: Reading,
    doubts: Doubts,
    /// `None` while positions are WGS84 degrees.
    converter: Option<Rc<Converter>>,
    converters: HashMap<Crs, Rc<Converter>>,
}

impl<'a> Collector<'a> {
    pub fn new(text: &'a str, options: &'a Options) -> Self {
        let mut collector = Self {
            options,
            at: Whereabouts::new(text),
            way: options.hints.way,
            reading: Reading::default(),
            converter: None,
            converters: HashMap::new(),
            value: Some(1.0),
            doubts: Doubts::default(),
        };
        // A system that cannot be converted is refused when a position needs it.
        let _ = collector.declare(None);
        collector
    }

    /// An error at the current place.
    pub fn error(&mut self, fault: impl Display) -> anyhow::Error {
        bad_input(format!("{}{fault}", self.at.prefix()))
    }

    /// An error at its own place.
    pub fn refuse(&mut self, remark: Remark) -> anyhow::Error {
        self.at.slice(remark.at);
        self.error(remark.message)
    }

    /// A warning at its own place.
    pub fn note(&mut self, remark: &Remark) {
        self.at.slice(remark.at);
        self.warn(&remark.message);
    }

    pub fn warn(&mut self, warning: impl Display) {
        self.doubts.warnings.push(format!("{}{warning}", self.at.prefix()));
    }

    /// Gives the first warning of a kind, and counts the rest.
    pub fn warn_once(&mut self, kind: &'static str, warning: impl Display) {
        self.doubts.repeat(kind, 1, || format!("{}{warning}", self.at.prefix()));
    }

    /// An error, or a warning if the user asked to go on past bad rows.
    pub fn bad_row(&mut self, fault: impl Display) -> Result<()> {
        if !self.options.hints.skips_bad_rows {
            return Err(self.error(fault));
        }
        self.warn(format_args!("skipped: {fault}"));
        self.reading.summary.skipped += 1;
        Ok(())
    }

    /// Sets the coordinate system of what follows. `None` is the user's, or else WGS84.
    pub fn declare(&mut self, named: Option<Crs>) -> Result<()> {
        let Some(crs) = named.or(self.options.hints.crs) else {
            self.expect_degrees();
            return Ok(());
        };
        let converter = match self.converters.get(&crs) {
            Some(known) => Rc::clone(known),
            None => Rc::new(Converter::of(crs).map_err(|fault| self.error(fault))?),
        };
        if self.converters.insert(crs, Rc::clone(&converter)).is_none() {
            self.note_overruled_crs(&converter);
        }
        self.converter = Some(converter).filter(|converter| !converter.changes_nothing());
        Ok(())
    }

    /// As [`Self::declare`], for a system that a file describes.
    pub fn declare_described(&mut self, described: Result<Converter, String>) -> Result<()> {
        let converter = described.map_err(|fault| self.error(fault))?;
        self.note_overruled_crs(&converter);
        self.converter = (!converter.changes_nothing()).then(|| Rc::new(converter));
        Ok(())
    }

    /// For a format that has only WGS84 degrees.
    pub fn expect_degrees(&mut self) {
        self.converter = None;
    }

    pub fn is_in_degrees(&self) -> bool {
        self.converter.is_none()
    }

    /// Refuses so many more positions before they are built, if they would pass the limit.
    pub fn check_room(&mut self, positions: usize) -> Result<()> {
        limits::check_positions(self.reading.positions + positions)
            .map_err(|fault| self.error(fault))
    }

    pub fn add_box(&mut self, bounds: Bounds) -> Result<()> {
        self.reading.geometry.boxes.push(bounds);
        self.reading.positions += 1;
        if self.is_tallying() {
            self.keep_points();
        }
        self.check_room(0)
    }

    /// A quick way to add a point in degrees with its value, which is NaN if it is missing. It
    /// declines one that needs any care.
    #[inline]
    pub fn add_plain(&mut self, point @ [lon_deg, lat_deg]: Xy, value: f64) -> bool {
        let reading = &mut self.reading;
        let is_plain = lon_deg.abs() <= 180.0
            && lat_deg.abs() <= 90.0
            && !lost_fixes::is_null(point)
            && reading.positions < limits::MAX_POSITIONS;
        if is_plain && value.is_nan() {
            reading.summary.without_value += 1;
        } else if is_plain {
            reading.geometry.points.push(Vertex { lon_deg, lat_deg, turns: 0 });
            reading.positions += 1;
            if self.options.values.is_some() {
                reading.values.of_points.push(value);
            }
        }
        is_plain
    }

    pub fn add_cell(&mut self, cell: Cell) -> Result<()> {
        let reading = &mut self.reading;
        if cell.is_virtual() {
            reading.summary.skipped += 1;
            let warning = format_args!("{cell} is virtual: such tiles have no ground to cover");
            self.warn_once("virtual", warning);
            return Ok(());
        }
        reading.positions += 1;
        match self.value {
            _ if self.options.values.is_none() => {
                let polygons = reading.geometry.polygons.len();
                cover::add_cell(&mut reading.geometry, cell);
                let rings = reading.geometry.polygons[polygons..].iter().flatten();
                reading.positions += rings.map(Vec::len).sum::<usize>();
            }
            Some(value) => reading.values.cells.push((cell, value)),
            None => reading.summary.without_value += 1,
        }
        self.check_room(0)
    }

    pub fn add_shape(&mut self, shape: Shape) -> Result<()> {
        self.declare(shape.crs)?;
        self.add(shape.parts)
    }

    /// Adds the parts of one feature, or none of them if it is a bad row.
    pub fn add(&mut self, parts: impl IntoIterator<Item = Part>) -> Result<()> {
        self.add_from(parts, |_| None)
    }

    /// As [`Self::add`]. `text_of` finds a position in the text by its index among them all.
    pub fn add_from(
        &mut self,
        parts: impl IntoIterator<Item = Part>,
        text_of: impl Fn(usize) -> Option<&'a str>,
    ) -> Result<()> {
        let geometry = &self.reading.geometry;
        let before = [
            geometry.points.len(),
            geometry.lines.len(),
            geometry.polygons.len(),
            self.doubts.null_points.len(),
        ];
        let mut index = 0;
        for part in parts {
            if let Err(BadPosition(index, fault)) = self.add_part(part, &mut index, &text_of) {
                let geometry = &mut self.reading.geometry;
                geometry.points.truncate(before[0]);
                geometry.lines.truncate(before[1]);
                geometry.polygons.truncate(before[2]);
                self.doubts.null_points.truncate(before[3]);
                text_of(index).inspect(|text| self.at.slice(text));
                return self.bad_row(fault);
            }
            self.check_room(0)?;
        }
        if self.is_tallying() {
            self.keep_points();
        }
        Ok(())
    }

    pub fn finish(self) -> Reading {
        let options = self.options;
        let (reading, doubts) = self.into_part();
        reading.judged(doubts, options)
    }

    /// What it has found in one part of an input, not yet judged.
    pub fn into_part(mut self) -> (Reading, Doubts) {
        let Reading { geometry, values, summary, .. } = &mut self.reading;
        self.doubts.other_points = lost_fixes::OtherPoints::of(&geometry.points);
        summary.rows = (geometry.points.len() + values.cells.len()) as u64;
        summary.has_bare_rows = summary.rows > 0 && summary.column.is_none();
        (self.reading, self.doubts)
    }

    fn note_overruled_crs(&mut self, own: &Converter) {
        if let Some(given) = self.options.hints.crs.filter(|given| given.to_string() != own.name())
        {
            self.warn_once(
                "crs",
                format_args!("it names {}, so --crs {given} was not used", own.name()),
            );
        }
    }
}
