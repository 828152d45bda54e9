//! Well-known text, with or without PostGIS's `SRID=` prefix. Heights and measures need no `Z` or
//! `M` to announce them.

use super::{Builder, Kind, Part, Shape, TYPES, crs_of_srid};
use crate::input::crs::Xy;
use crate::input::limits::{MAX_NESTING, too_deep};
use crate::support::text::quoted;

/// Whether a text starts with a geometry.
pub fn begins(text: &str) -> bool {
    let mut parser = Parser::new(text.trim_start().trim_start_matches('"'));
    parser.srid().is_some()
        || parser.kind().is_some() && (parser.takes("(") || parser.takes("EMPTY"))
}

/// The length of the first of several geometries, going by its brackets alone.
pub fn first_length(text: &str) -> Result<usize, String> {
    let opening = memchr::memchr(b'(', text.as_bytes()).unwrap_or(text.len());
    let is_empty = |word: &[u8]| word.eq_ignore_ascii_case(b"EMPTY");
    if let Some(start) = text.as_bytes()[..opening].windows(5).position(is_empty) {
        return Ok(start + 5);
    }
    let mut depth = 0;
    for index in memchr::memchr2_iter(b'(', b')', text.as_bytes()) {
        match text.as_bytes()[index] {
            b'(' if depth == MAX_NESTING => return Err(too_deep()),
            b'(' => depth += 1,
            _ if depth <= 1 => return Ok(index + 1),
            _ => depth -= 1,
        }
    }
    Err(format!("{} is not WKT, or is cut short", quoted(text)))
}

/// Reads a text that is one geometry.
pub fn parse(text: &str) -> Result<Shape, String> {
    let mut parser = Parser::new(text);
    let crs = parser.srid().and_then(crs_of_srid);
    let parsed = parser.geometry(None, 0).and_then(|()| match parser.rest.trim() {
        "" => Ok(()),
        _ => Err(parser.expected("nothing more")),
    });
    parsed.map_err(|reason| format!("{} is not valid WKT: {reason}", quoted(text)))?;
    Ok(Shape { parts: parser.builder.parts, crs })
}

struct Parser<'a> {
    rest: &'a str,
    builder: Builder,
}

impl<'a> Parser<'a> {
    fn new(text: &'a str) -> Self {
        Self { rest: text, builder: Builder::default() }
    }

    /// Moves past a word or a sign, if it comes next.
    fn takes(&mut self, word: &str) -> bool {
        self.rest = self.rest.trim_start();
        let is_next =
            self.rest.get(..word.len()).is_some_and(|next| next.eq_ignore_ascii_case(word));
        if is_next {
            self.rest = &self.rest[word.len()..];
        }
        is_next
    }

    fn expected(&self, what: &str) -> String {
        match self.rest.trim_start() {
            "" => "it is cut short".to_owned(),
            rest => format!("expected {what} at {}", quoted(&rest[..rest.floor_char_boundary(20)])),
        }
    }

    fn expect(&mut self, sign: &str) -> Result<(), String> {
        if self.takes(sign) { Ok(()) } else { Err(self.expected(&format!("\"{sign}\""))) }
    }

    fn srid(&mut self) -> Option<i64> {
        let start = self.rest;
        let srid = self.takes("SRID=").then(|| self.number().filter(|_| self.takes(";"))).flatten();
        if srid.is_none() {
            self.rest = start;
        }
        srid.map(|srid| srid as i64)
    }

    fn kind(&mut self) -> Option<Kind> {
        let &(.., kind) = TYPES.iter().find(|(name, ..)| self.takes(name))?;
        self.takes("Z");
        self.takes("M");
        Some(kind)
    }

    fn number(&mut self) -> Option<f64> {
        self.rest = self.rest.trim_start();
        let is_past = |byte: u8| !byte.is_ascii_alphanumeric() && !b"+-.".contains(&byte);
        let (number, rest) =
            self.rest.split_at(self.rest.bytes().position(is_past).unwrap_or(self.rest.len()));
        number.parse().ok().inspect(|_| self.rest = rest)
    }

    /// A position, and how many numbers it has.
    fn position(&mut self) -> Result<(Xy, usize), String> {
        let (Some(x), Some(y)) = (self.number(), self.number()) else {
            return Err(self.expected("a number"));
        };
        Ok(([x, y], 2 + (0..2).map_while(|_| self.number()).count()))
    }

    fn path(&mut self) -> Result<Vec<Xy>, String> {
        let (first, width) = self.position()?;
        let mut path = vec![first];
        while self.takes(",") {
            let (position, own_width) = self.position()?;
            if own_width != width {
                return Err(format!("positions have both {width} and {own_width} numbers"));
            }
            path.push(position);
        }
        Ok(path)
    }

    /// A geometry, which is of the kind `usual` unless it names its own.
    fn geometry(&mut self, usual: Option<Kind>, depth: usize) -> Result<(), String> {
        let named = self.kind();
        let kind = named.or(usual).ok_or_else(|| self.expected("a type such as POINT"))?;
        if depth == MAX_NESTING {
            return Err(too_deep());
        }
        if self.takes("EMPTY") {
            return Ok(());
        }
        // The points of a MULTIPOINT may go without brackets.
        let is_bare = kind == Kind::Point && named.is_none() && !self.rest.starts_with('(');
        if !is_bare {
            self.expect("(")?;
        }
        match kind {
            Kind::Point => {
                let (position, _) = self.position()?;
                self.builder.parts.push(Part::Point(position));
            }
            Kind::Line | Kind::Arcs => {
                let path = self.path()?;
                self.builder.add_path(kind, path)?;
            }
            Kind::Many(member) => self.members(kind, member.copied(), depth)?,
            _ => self.members(kind, Some(Kind::Line), depth)?,
        }
        if is_bare { Ok(()) } else { self.expect(")") }
    }

    fn members(&mut self, kind: Kind, usual: Option<Kind>, depth: usize) -> Result<(), String> {
        let first = self.builder.parts.len();
        self.geometry(usual, depth + 1)?;
        while self.takes(",") {
            self.geometry(usual, depth + 1)?;
        }
        self.builder.close(kind, first)
    }
}
