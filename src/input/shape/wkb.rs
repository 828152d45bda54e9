//! Well-known binary: ISO's, and PostGIS's with its flags and SRID, as bytes or in hexadecimal.

use super::{Builder, Kind, Part, Shape, TYPES, crs_of_srid};
use crate::input::crs::{Crs, Xy};
use crate::input::limits::{self, MAX_NESTING, too_deep};
use crate::support::text::quoted;

const HAS_Z: u32 = 1 << 31;
const HAS_M: u32 = 1 << 30;
const HAS_SRID: u32 = 1 << 29;
const CUT_SHORT: &str = "the WKB is cut short";
/// A byte order, a type and a count.
const LEAST_BYTES: usize = 9;

/// Whether some bytes start with a geometry.
pub fn begins(bytes: &[u8]) -> bool {
    bytes.len() >= LEAST_BYTES && Parser::new(bytes).header().is_ok()
}

/// The digits, without the `\x` or `0x` before them, if a text starts with a geometry.
pub fn hex_digits(text: &str) -> Option<&str> {
    let digits = ["\\\\x", "\\x", "0x"].iter().find_map(|mark| text.strip_prefix(mark));
    let digits = digits.unwrap_or(text);
    let head = digits.get(..2 * LEAST_BYTES)?;
    // A quadkey has at most 30 digits.
    let length = digits.bytes().take(32).take_while(u8::is_ascii_hexdigit).count();
    let may_be_quadkey = length < 32 && head.bytes().all(|digit| digit <= b'3');
    (!may_be_quadkey && begins(&from_hex(head)?)).then_some(digits)
}

pub fn parse_hex(text: &str) -> Result<Shape, String> {
    let bytes = hex_digits(text).and_then(from_hex);
    parse(
        &bytes.ok_or_else(|| {
            format!("{} is not WKB in hexadecimal, or is cut short", quoted(text))
        })?,
    )
}

/// Reads bytes that are one geometry.
pub fn parse(bytes: &[u8]) -> Result<Shape, String> {
    match parse_first(bytes)? {
        (shape, []) => Ok(shape),
        (_, rest) => Err(format!("{} bytes follow the WKB", rest.len())),
    }
}

/// Reads one geometry, and returns the bytes after it.
pub fn parse_first(bytes: &[u8]) -> Result<(Shape, &[u8]), String> {
    let mut parser = Parser::new(bytes);
    parser.geometry(0)?;
    Ok((Shape { parts: parser.builder.parts, crs: parser.crs }, parser.rest))
}

fn from_hex(digits: &str) -> Option<Vec<u8>> {
    let (pairs, []) = digits.as_bytes().as_chunks::<2>() else { return None };
    let value = |digit: u8| char::from(digit).to_digit(16);
    pairs.iter().map(|&[high, low]| Some((value(high)? << 4 | value(low)?) as u8)).collect()
}

struct Parser<'a> {
    rest: &'a [u8],
    is_little_endian: bool,
    /// Of the geometry that is being read.
    position_bytes: usize,
    crs: Option<Crs>,
    builder: Builder,
}

impl<'a> Parser<'a> {
    fn new(bytes: &'a [u8]) -> Self {
        let builder = Builder::default();
        Self { rest: bytes, is_little_endian: true, position_bytes: 16, crs: None, builder }
    }

    fn take(&mut self, length: usize) -> Result<&'a [u8], String> {
        self.rest.split_off(..length).ok_or_else(|| CUT_SHORT.to_owned())
    }

    fn word(&mut self) -> Result<u32, String> {
        let word = u32::from_le_bytes(self.take(4)?.as_chunks().0[0]);
        Ok(if self.is_little_endian { word } else { word.swap_bytes() })
    }

    fn header(&mut self) -> Result<Kind, String> {
        self.is_little_endian = match self.take(1)? {
            [0] => false,
            [1] => true,
            _ => return Err("the WKB is damaged".to_owned()),
        };
        let word = self.word()?;
        let code = word & !(HAS_Z | HAS_M | HAS_SRID);
        let known = TYPES.iter().find(|(_, number, _)| *number == code % 1000 && code < 4000);
        let &(.., kind) = known.ok_or_else(|| format!("the WKB has the unknown type {code}"))?;
        // ISO adds 1000 to the type for a height, 2000 for a measure, and 3000 for both.
        let extra = (word & (HAS_Z | HAS_M)).count_ones().max((code / 1000).count_ones());
        self.position_bytes = 8 * (2 + extra as usize);
        if word & HAS_SRID != 0 {
            self.crs = crs_of_srid(self.word()?.cast_signed().into()).or(self.crs);
        }
        Ok(kind)
    }

    fn positions(&mut self, count: usize) -> Result<impl Iterator<Item = Xy> + use<'a>, String> {
        let bytes = self.take(count.saturating_mul(self.position_bytes))?;
        limits::check_positions(self.builder.positions + count)?;
        let is_little_endian = self.is_little_endian;
        Ok(bytes.chunks_exact(self.position_bytes).map(move |position| {
            let (numbers, _) = position.as_chunks();
            [numbers[0], numbers[1]].map(|bytes| match is_little_endian {
                true => f64::from_le_bytes(bytes),
                false => f64::from_be_bytes(bytes),
            })
        }))
    }

    fn path(&mut self, kind: Kind) -> Result<(), String> {
        let count = self.word()? as usize;
        let path: Vec<Xy> = self.positions(count)?.collect();
        if path.is_empty() { Ok(()) } else { self.builder.add_path(kind, path) }
    }

    fn geometry(&mut self, depth: usize) -> Result<(), String> {
        if depth == MAX_NESTING {
            return Err(too_deep());
        }
        match self.header()? {
            Kind::Point => {
                // An empty point is written as NaN.
                let point = self.positions(1)?.filter(|[x, y]| !(x.is_nan() && y.is_nan()));
                self.builder.parts.extend(point.map(Part::Point));
                Ok(())
            }
            kind @ (Kind::Line | Kind::Arcs) => self.path(kind),
            kind => {
                let first = self.builder.parts.len();
                for _ in 0..self.word()? {
                    match kind {
                        Kind::Polygon => self.path(Kind::Line),
                        _ => self.geometry(depth + 1),
                    }?;
                }
                self.builder.close(kind, first)
            }
        }
    }
}
