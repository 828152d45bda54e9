//! A column of tile ids, in any form that a query may have.

use anyhow::Result;

use super::table::{Table, cell};
use super::{Collector, FORMATS, quoted};
use crate::input::query::{self, Reading};
use crate::tiling::{IdKey, Scheme, Tile};

/// Reads the ids of one column.
pub struct Ids {
    scheme: Scheme,
    /// The kind of id that the user or the header named.
    named_key: Option<IdKey>,
    /// The kind that the column's bare numbers are, if the scheme has any.
    bare_key: Option<IdKey>,
}

impl Ids {
    /// Decides what bare numbers are from the whole column, since a single one, such as 120, may
    /// be both a quadkey and a packed id.
    pub fn survey(
        collector: &mut Collector,
        table: &Table,
        column: usize,
        header_key: Option<IdKey>,
    ) -> Result<Self> {
        let scheme = collector.options.tile_scheme();
        let named_key = collector.options.id_key.or(header_key);
        let keys = [IdKey::Quadkey, IdKey::Here, IdKey::Nds].into_iter();
        let mut tally: Vec<(IdKey, u64)> =
            keys.filter(|key| scheme.id_keys().contains(key)).map(|key| (key, 0)).collect();
        if named_key.is_none() && tally.len() > 1 {
            table.rows(&mut collector.aside(), |_, row| {
                for (key, valid) in &mut tally {
                    let text = without_point(cell(row, column));
                    *valid += u64::from(is_bare(text) && Tile::from_id(scheme, *key, text).is_ok());
                }
                Ok(())
            })?;
            tally.sort_by_key(|&(_, valid)| std::cmp::Reverse(valid));
            if let [(first, valid), (second, also_valid), ..] = tally[..]
                && valid == also_valid
                && valid > 0
            {
                return Err(collector.error(format!(
                    "the numbers may be {first} ids or {second} ids: choose with --id {first} or \
                     --id {second}"
                )));
            }
        }
        Ok(Self { scheme, named_key, bare_key: tally.first().map(|&(key, _)| key) })
    }

    pub fn add(&self, collector: &mut Collector, text: &str) -> Result<()> {
        match self.read(text) {
            Ok(tile) => collector.add_tile(tile),
            Err(fault) => collector.bad_row(fault),
        }
    }

    fn read(&self, text: &str) -> Result<Tile, String> {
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
            _ => match query::parse(text, scheme) {
                Ok(Reading::Tile(tile, _)) => Ok(tile),
                Err(refusal) if text.contains(['/', '\\', ':', '[']) => Err(refusal.to_string()),
                _ => Err(format!("{} is not a tile: expected {FORMATS}", quoted(text))),
            },
        }
    }
}

/// pandas adds `.0` to a column of ids that has had a gap. Past 15 digits it rounds them too.
fn without_point(text: &str) -> &str {
    text.strip_suffix(".0").filter(|id| is_bare(id) && id.len() <= 15).unwrap_or(text)
}

fn is_bare(text: &str) -> bool {
    let digits = text.strip_prefix('-').unwrap_or(text);
    !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit())
}
