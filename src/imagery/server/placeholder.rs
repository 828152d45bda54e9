//! The parts of a URL template that change with the tile, as other tools spell them.

use crate::tiling::{IdKey, Tile};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Placeholder {
    /// `offset` plus the level, or minus it where a server counts from its finest.
    Level {
        offset: i16,
        is_reversed: bool,
    },
    Column,
    RowFromNorth,
    RowFromSouth,
    Quadkey,
    /// Any of these serves every tile.
    OneOf(Vec<String>),
    /// Where a client with a dense screen would put `@2x`.
    Density,
}

impl Placeholder {
    /// Reads what stands between the braces.
    pub fn parse(written: &str) -> Option<Self> {
        let name = written.to_ascii_lowercase();
        Some(match name.as_str() {
            "x" | "col" | "column" | "tilecol" => Self::Column,
            "y" | "row" | "tilerow" => Self::RowFromNorth,
            "-y" | "ty" | "reversey" => Self::RowFromSouth,
            "q" | "quadkey" | "u" => Self::Quadkey,
            "r" | "ratio" | "@2x" => Self::Density,
            "s" => Self::range("a-c")?,
            _ if name.starts_with("switch:") => {
                let names = written["switch:".len()..].split(',');
                Self::OneOf(names.map(|name| name.trim().to_owned()).collect())
            }
            _ => Self::level(&name).or_else(|| Self::range(written))?,
        })
    }

    /// `z`, or with JOSM's arithmetic: `zoom+1`, `zoom-1`, `17-zoom`.
    fn level(name: &str) -> Option<Self> {
        let is_level = |word| matches!(word, "z" | "zoom" | "level" | "tilematrix");
        let number = |digits: &str| digits.parse::<i8>().ok().map(i16::from);
        let (offset, is_reversed) = match name.find(['+', '-']).map(|at| name.split_at(at)) {
            None if is_level(name) => (0, false),
            Some((word, offset)) if is_level(word) => (number(offset)?, false),
            Some((offset, word)) if word.strip_prefix('-').is_some_and(is_level) => {
                (number(offset)?, true)
            }
            _ => return None,
        };
        Some(Self::Level { offset, is_reversed })
    }

    /// OpenLayers' `a-c` and `1-4`.
    fn range(written: &str) -> Option<Self> {
        let (first, last) = written.split_once('-')?;
        let names: Vec<String> = match (first.as_bytes(), last.as_bytes()) {
            (&[first @ b'a'..=b'z'], &[last @ b'a'..=b'z']) => {
                (first..=last).map(|letter| char::from(letter).to_string()).collect()
            }
            _ => (first.parse::<u8>().ok()?..=last.parse().ok()?).map(|n| n.to_string()).collect(),
        };
        (!names.is_empty()).then_some(Self::OneOf(names))
    }

    /// Level 0 has no quadkey, and no server has a negative level.
    pub fn can_spell(&self, level: u8) -> bool {
        match *self {
            Self::Quadkey => level > 0,
            Self::Level { offset, is_reversed } => level_number(level, offset, is_reversed) >= 0,
            _ => true,
        }
    }

    pub fn text(&self, tile: Tile) -> String {
        match self {
            &Self::Level { offset, is_reversed } => {
                level_number(tile.z(), offset, is_reversed).to_string()
            }
            Self::Column => tile.x().to_string(),
            Self::RowFromNorth => tile.y().to_string(),
            Self::RowFromSouth => tile.cell().row.to_string(),
            Self::Quadkey => tile.id(IdKey::Quadkey).unwrap_or_default(),
            // A tile keeps its subdomain, and so its place in the cache.
            Self::OneOf(names) => names[(tile.x() + tile.y()) as usize % names.len()].clone(),
            Self::Density => String::new(),
        }
    }
}

fn level_number(level: u8, offset: i16, is_reversed: bool) -> i16 {
    if is_reversed { offset - i16::from(level) } else { offset + i16::from(level) }
}

/// Undoes what a browser's address bar and a capabilities document do to a template.
pub fn unescape(template: &str) -> String {
    [("%7B", "{"), ("%7b", "{"), ("%7D", "}"), ("%7d", "}"), ("%24{", "${"), ("&amp;", "&")]
        .into_iter()
        .fold(template.to_owned(), |text, (from, to)| text.replace(from, to))
}

/// Where the first placeholder starts.
pub fn first_in(text: &str) -> Option<usize> {
    text.match_indices('{').map(|(at, _)| at).find(|at| {
        text[at + 1..].split_once('}').is_some_and(|(name, _)| Placeholder::parse(name).is_some())
    })
}
