//! Gathers what a reader finds, as WGS84 degrees, with warnings and errors that say where.

mod parts;

use std::collections::HashMap;
use std::fmt::Display;
use std::rc::Rc;

use anyhow::Result;
use parts::BadPosition;

use super::whereabouts::Whereabouts;
use super::{Options, Reading, lost_fixes};
use crate::earth::Bounds;
use crate::input::crs::{Converter, Crs};
use crate::input::limits;
use crate::input::shape::{Part, Shape};
use crate::input::table::Remark;
use crate::support::bad_input::bad_input;
use crate::support::units;
use crate::tiling::Tile;
use crate::tiling::cover::Way;

pub struct Collector<'a> {
    pub options: &'a Options,
    pub at: Whereabouts<'a>,
    pub way: Way,
    reading: Reading,
    /// `None` while positions are WGS84 degrees.
    converter: Option<Rc<Converter>>,
    converters: HashMap<Crs, Rc<Converter>>,
    /// For each kind of warning that is given once: its index, and how often it has come again.
    repeated: HashMap<&'static str, (usize, u64)>,
    /// Whether every projected position so far could be degrees, and the name of their system.
    fits_degrees: Option<(bool, String)>,
    /// Where each point at 0, 0 was found.
    null_points: Vec<String>,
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
            repeated: HashMap::new(),
            fits_degrees: None,
            null_points: Vec::new(),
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

    pub fn warn(&mut self, warning: impl Display) {
        self.reading.warnings.push(format!("{}{warning}", self.at.prefix()));
    }

    /// Gives the first warning of a kind, and counts the rest.
    pub fn warn_once(&mut self, kind: &'static str, warning: impl Display) {
        if let Some((_, count)) = self.repeated.get_mut(kind) {
            return *count += 1;
        }
        self.repeated.insert(kind, (self.reading.warnings.len(), 0));
        self.warn(warning);
    }

    /// An error, or a warning if the user asked to go on past bad rows.
    pub fn bad_row(&mut self, fault: impl Display) -> Result<()> {
        if !self.options.hints.skips_bad_rows {
            return Err(self.error(fault));
        }
        self.warn(format_args!("skipped: {fault}"));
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
        self.check_room(0)
    }

    pub fn add_tile(&mut self, tile: Tile) -> Result<()> {
        if !tile.is_virtual() {
            return self.add_box(tile.bounds().on_earth());
        }
        self.warn_once(
            "virtual",
            format_args!("{tile} is virtual: such tiles have no ground to cover"),
        );
        Ok(())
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
            self.null_points.len(),
        ];
        let mut index = 0;
        for part in parts {
            if let Err(BadPosition(index, fault)) = self.add_part(part, &mut index, &text_of) {
                let geometry = &mut self.reading.geometry;
                geometry.points.truncate(before[0]);
                geometry.lines.truncate(before[1]);
                geometry.polygons.truncate(before[2]);
                self.null_points.truncate(before[3]);
                text_of(index).inspect(|text| self.at.slice(text));
                return self.bad_row(fault);
            }
            self.check_room(0)?;
        }
        Ok(())
    }

    pub fn finish(mut self) -> Reading {
        let Reading { geometry, warnings, .. } = &mut self.reading;
        for (index, count) in self.repeated.into_values().filter(|&(_, count)| count > 0) {
            warnings[index] += &format!(" ({} more like it)", units::count(count));
        }
        if let Some((true, name)) = self.fits_degrees {
            warnings.push(format!(
                "it was read as {name}, but all its numbers are small enough to be degrees"
            ));
        }
        if let Some(first) =
            self.null_points.first().filter(|_| lost_fixes::are_strays(&geometry.points))
        {
            if self.options.hints.skips_bad_rows {
                geometry
                    .points
                    .retain(|point| !lost_fixes::is_null([point.lon_deg, point.lat_deg]));
                warnings.extend(
                    self.null_points.iter().map(|at| format!("{at}{}", lost_fixes::LEFT_OUT)),
                );
            } else {
                warnings.push(format!("{first}a point lies at 0, 0, {}", lost_fixes::HOW_TO_MEND));
            }
        }
        self.reading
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
