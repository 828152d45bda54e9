//! Gathers what a reader finds, and says where in the text a fault lies.

use std::fmt::Display;

use anyhow::Result;

use super::{MAX_POSITIONS, Options, Reading};
use crate::earth::Bounds;
use crate::support::bad_input::bad_input;
use crate::support::units;
use crate::tiling::Tile;
use crate::tiling::cover::{Vertex, Way};

/// On a line longer than this, a message gives the column too.
const LONG_LINE_BYTES: usize = 200;

pub struct Collector<'a> {
    pub text: &'a str,
    pub options: &'a Options,
    /// Where in the text the reader is, in bytes.
    pub offset: usize,
    pub way: Way,
    reading: Reading,
    positions: u64,
    has_long_edge: bool,
    has_virtual_tile: bool,
    /// The last offset whose line was counted, and that line, so that counting goes on from there.
    counted: (usize, usize),
}

impl<'a> Collector<'a> {
    pub fn new(text: &'a str, options: &'a Options) -> Self {
        Self {
            text,
            options,
            offset: 0,
            way: options.way,
            reading: Reading::default(),
            positions: 0,
            has_long_edge: false,
            has_virtual_tile: false,
            counted: (0, 1),
        }
    }

    /// A collector of the same text, for a look ahead that leaves this one as it is.
    pub fn aside(&self) -> Self {
        Self::new(self.text, self.options)
    }

    /// Moves to the start of a slice of the text.
    pub fn move_to(&mut self, slice: &str) {
        self.offset = slice.as_ptr().addr() - self.text.as_ptr().addr();
    }

    /// An error at the current place.
    pub fn error(&mut self, fault: impl Display) -> anyhow::Error {
        bad_input(format!("{}: {fault}", self.place()))
    }

    pub fn warn(&mut self, warning: impl Display) {
        let place = self.place();
        self.reading.warnings.push(format!("{place}: {warning}"));
    }

    /// An error, or a warning if the user asked to go on past bad rows.
    pub fn bad_row(&mut self, fault: impl Display) -> Result<()> {
        if !self.options.skips_bad_rows {
            return Err(self.error(fault));
        }
        self.warn(format_args!("skipped: {fault}"));
        Ok(())
    }

    pub fn add_point(&mut self, point: Vertex) -> Result<()> {
        self.reading.geometry.points.push(point);
        self.count(1)
    }

    pub fn add_box(&mut self, bounds: Bounds) -> Result<()> {
        self.reading.geometry.boxes.push(bounds);
        self.count(1)
    }

    pub fn add_tile(&mut self, tile: Tile) -> Result<()> {
        if !tile.is_virtual() {
            return self.add_box(tile.bounds().on_earth());
        }
        if !std::mem::replace(&mut self.has_virtual_tile, true) {
            self.warn(format_args!("{tile} is virtual: such tiles have no ground to cover"));
        }
        Ok(())
    }

    pub fn add_line(&mut self, mut line: Vec<Vertex>) -> Result<()> {
        self.route(&mut line)?;
        match line[..] {
            [] => {}
            [point] => self.reading.geometry.points.push(point),
            _ => self.reading.geometry.lines.push(line),
        }
        Ok(())
    }

    pub fn add_polygon(&mut self, mut rings: Vec<Vec<Vertex>>) -> Result<()> {
        rings.retain(|ring| !ring.is_empty());
        for ring in &mut rings {
            if ring.first() != ring.last() {
                ring.push(ring[0]);
            }
            self.route(ring)?;
        }
        if !rings.is_empty() {
            self.reading.geometry.polygons.push(rings);
        }
        Ok(())
    }

    /// Warns if the file declares an EPSG code that may not be longitude and latitude.
    pub fn check_reference_system(&mut self, name: &str) {
        let code = name.rsplit([':', '/', '=']).next().and_then(|code| code.parse::<u32>().ok());
        // Geographic systems have codes from 4000; 0 is PostGIS's "unknown".
        if code.is_some_and(|code| code != 0 && !(4000..5000).contains(&code)) {
            let name = super::quoted(name);
            let warning = format!("it declares {name}, but its numbers were read as WGS84 degrees");
            if self.reading.warnings.last() != Some(&warning) {
                self.reading.warnings.push(warning);
            }
        }
    }

    pub fn finish(mut self) -> Reading {
        if self.reading.geometry.is_empty() {
            self.reading.warnings.push("it holds no geometry".to_owned());
        }
        self.reading
    }

    fn route(&mut self, path: &mut [Vertex]) -> Result<()> {
        if let Some([from_deg, to_deg]) = self.way.apply(path)
            && !std::mem::replace(&mut self.has_long_edge, true)
        {
            self.warn(format_args!(
                "the edge from longitude {from_deg} to {to_deg} spans more than 180°; if it \
                 should cross the antimeridian, add --short-way"
            ));
        }
        self.count(path.len())
    }

    fn count(&mut self, positions: usize) -> Result<()> {
        self.positions += positions as u64;
        if self.positions > MAX_POSITIONS {
            let limit = units::count(MAX_POSITIONS);
            return Err(self.error(format!("past the limit of {limit} positions and tiles")));
        }
        Ok(())
    }

    fn place(&mut self) -> String {
        let before = &self.text.as_bytes()[..self.offset.min(self.text.len())];
        let (from, line) = if self.counted.0 <= before.len() { self.counted } else { (0, 1) };
        let line = line + memchr::memchr_iter(b'\n', &before[from..]).count();
        self.counted = (before.len(), line);
        let column = before.len() - memchr::memrchr(b'\n', before).map_or(0, |at| at + 1);
        if column > LONG_LINE_BYTES {
            format!("line {line}, column {}", column + 1)
        } else {
            format!("line {line}")
        }
    }
}
