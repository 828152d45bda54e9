//! A column of ids of tiles or cells, in any form that a query may have.

use std::collections::BTreeMap;

use super::rows::{Rows, cell};
use super::{EXPECTED, Remark, cell_ids};
use crate::grid::{Cell, Grid};
use crate::input::options::Options;
use crate::input::query;
use crate::support::text::{number, quoted};
use crate::tiling::{IdKey, Scheme, Tile};

/// A spreadsheet keeps no more digits of a number.
const EXACT_DIGITS: usize = 15;

/// Reads the ids of one column.
pub struct Ids {
    scheme: Scheme,
    /// The kind of id that the user or the header named.
    named_key: Option<IdKey>,
    /// The kind that the column's bare numbers are, if the scheme has any.
    bare_key: Option<IdKey>,
    /// The grid of bare ids, if they are not those of tiles.
    cell_grid: Option<Grid>,
}

impl Ids {
    pub fn of_cells(grid: Grid) -> Self {
        Self { scheme: Scheme::XYZ, named_key: None, bare_key: None, cell_grid: Some(grid) }
    }

    /// Decides what bare numbers are from the whole column, since a single one, such as 120, may
    /// be both a quadkey and a packed id.
    pub fn survey<'a>(
        rows: &Rows<'a>,
        column: usize,
        header_key: Option<IdKey>,
        options: &Options,
        notes: &mut Vec<Remark<'a>>,
    ) -> Result<Self, Remark<'a>> {
        let scheme = options.tile_scheme();
        let named_key = options.hints.id_key.or(header_key);
        let stated = options.from.and(options.cell_grid());
        if let Some(grid) = stated.or_else(|| cell_ids::grid_of(&rows.sample(), column, options))
            && named_key.is_none()
        {
            return Ok(Self::of_cells(grid));
        }
        let keys = [IdKey::Quadkey, IdKey::Here, IdKey::Nds].into_iter();
        let mut tally: Vec<(IdKey, u64)> =
            keys.filter(|key| scheme.id_keys().contains(key)).map(|key| (key, 0)).collect();
        if named_key.is_none() && tally.len() > 1 {
            let mut cursor = rows.cursor();
            while let Some(row) = cursor.next_row() {
                let text = without_point(cell(row.cells, column));
                for (key, valid) in &mut tally {
                    *valid += u64::from(is_bare(text) && Tile::from_id(scheme, *key, text).is_ok());
                }
            }
            tally.sort_by_key(|&(_, valid)| std::cmp::Reverse(valid));
            if let [(first, valid), (second, also_valid), ..] = tally[..]
                && valid == also_valid
                && valid > 0
            {
                let fault = format!(
                    "the numbers may be {first} ids or {second} ids: choose with --id {first} or \
                     --id {second}"
                );
                return Err(Remark::new(rows.body, fault));
            }
        }
        let bare_key = tally.first().map(|&(key, _)| key);
        if named_key.or(bare_key) == Some(IdKey::Quadkey) {
            notes.extend(lost_zeros(rows, column));
        }
        Ok(Self { scheme, named_key, bare_key, cell_grid: None })
    }

    /// The kind of id in a cell, unless it is `z/x/y` or an address.
    pub fn key_of(&self, text: &str) -> Option<IdKey> {
        self.named_key.or(self.bare_key).filter(|_| is_bare(without_point(text)))
    }

    pub fn read(&self, text: &str) -> Result<Cell, String> {
        let is_bare = !text.is_empty() && !text.contains(':') && text.matches('/').count() < 2;
        match cell_ids::prefixed(text).or(self.cell_grid.filter(|_| is_bare).zip(Some(text))) {
            Some((grid, id)) => grid.parse(id).map_err(|error| error.to_string()),
            None => self.read_tile(text).map(Cell::from),
        }
    }

    fn read_tile(&self, text: &str) -> Result<Tile, String> {
        let scheme = self.scheme;
        if text.is_empty() {
            return Err("the cell is empty".to_owned());
        }
        let text = without_point(text);
        let plain_key = if is_bare(text) { self.bare_key } else { Some(IdKey::Zxy) };
        match self.named_key.or(plain_key).map(|key| Tile::from_id(scheme, key, text)) {
            Some(Ok(tile)) => Ok(tile),
            Some(Err(error)) if is_bare(text) && self.named_key.is_some() => Err(error.to_string()),
            Some(Err(error)) if is_bare(text) => {
                Err(format!("{error}; for other ids, give --from SCHEME or --id KEY"))
            }
            _ if !is_bare(text) && number(text).is_some_and(|id| id >= 1e9) => Err(format!(
                "the id {} was stored as a number, which has rounded it: export it again with \
                 that column as text",
                quoted(text)
            )),
            _ => query::tile(text, scheme).map_err(|refusal| {
                match refusal.filter(|_| text.contains(['/', '\\', ':', '['])) {
                    Some(refusal) => refusal.to_string(),
                    None => format!("{} is not a tile or a shape: {EXPECTED}", quoted(text)),
                }
            }),
        }
    }
}

/// pandas adds `.0` to a column of whole numbers that has had a gap. Long ones it rounds too.
pub fn without_point(text: &str) -> &str {
    let whole = text.split_once(['.', ',']).filter(|(whole, zeros)| {
        is_bare(whole)
            && whole.len() <= EXACT_DIGITS
            && zeros.bytes().all(|digit| digit == b'0')
            && (1..3).contains(&zeros.len())
    });
    whole.map_or(text, |(whole, _)| whole)
}

fn is_bare(text: &str) -> bool {
    let digits = text.strip_prefix('-').unwrap_or(text);
    !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit())
}

/// A spreadsheet drops the zeros with which the quadkeys of the north-western quarter begin. What
/// is left is shorter than the other keys and, unlike a coarse tile of a compact cover, far from them.
fn lost_zeros<'a>(rows: &Rows<'a>, column: usize) -> Option<Remark<'a>> {
    /// The keys of one length: the first with its row, and the least and greatest x and y.
    struct Level<'a>(&'a str, String, [u32; 2], [u32; 2]);
    let mut levels = BTreeMap::new();
    let mut quarters = [false; 4];
    let is_other_list = rows.any(|row| {
        let key = without_point(cell(row.cells, column));
        let Some(tile) =
            is_bare(key).then(|| Tile::from_id(Scheme::XYZ, IdKey::Quadkey, key).ok()).flatten()
        else {
            return key.contains(['/', '[', '(']);
        };
        let xy = [tile.x(), tile.y()];
        let Level(.., least, most) =
            levels.entry(tile.z()).or_insert_with(|| Level(row.raw, key.to_owned(), xy, xy));
        (*least, *most) =
            ([0, 1].map(|at| least[at].min(xy[at])), [0, 1].map(|at| most[at].max(xy[at])));
        quarters[usize::from(key.as_bytes()[0] & 3)] = true;
        // A lone 0 is what is left of a key that had only zeros.
        key.starts_with('0') && key.len() > 1
    });
    let (digits, Level(.., least, most)) = levels.pop_last().filter(|_| !is_other_list)?;
    let is_worldwide = quarters[1..] == [true; 3] && !quarters[0];
    let (_, Level(raw, key, ..)) =
        levels.into_iter().rfind(|(z, Level(.., own_least, own_most))| {
            let is_apart = |at: usize| {
                own_least[at] + 1 < least[at] >> (digits - z)
                    || own_most[at] > (most[at] >> (digits - z)) + 1
            };
            is_worldwide || is_apart(0) || is_apart(1)
        })?;
    let width = usize::from(digits);
    Some(Remark::new(
        raw,
        format!(
            "quadkey {key} is shorter than others and none starts with 0, so leading zeros look \
             lost: pad each to {digits} digits ({key:0>width$}), or export the column as text"
        ),
    ))
}
