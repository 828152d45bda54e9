//! A tally as CSV, or as a JSON object a line.

use std::io::{self, Write};

use super::tile_list::{push_id, push_number};
use crate::grid::{Cell, Grid};
use crate::platform::threads;
use crate::tally::Entry;
use crate::tiling::IdKey;

const CHUNK_LINES: usize = 1 << 13;
/// Up to here, every whole number is a float.
const MOST_WHOLE: f64 = (1_u64 << 53) as f64;

/// How the entries are written.
#[derive(Clone, Copy)]
pub struct TallyList {
    pub grid: Grid,
    pub is_json: bool,
    /// A kind of id to add to each tile.
    pub id_key: Option<IdKey>,
}

impl TallyList {
    pub fn write(self, entries: &[Entry], mut sink: impl Write + Send) -> io::Result<()> {
        if !self.is_json {
            // A spreadsheet takes 3/4/2 for a date, and 0212 or 1e5 for a number. So each line names
            // its cell again in a way that it leaves alone.
            let again = if self.grid.scheme().is_some() { "z,x,y" } else { self.grid.name() };
            let added = self.id_key.map_or_else(String::new, |key| format!(",{key}"));
            writeln!(sink, "id,value,rows,{again}{added}")?;
        }
        let spell = |entries: &[Entry]| {
            let mut text = Vec::with_capacity(64 * entries.len());
            entries.iter().for_each(|entry| self.push_line(entry, &mut text));
            text
        };
        threads::in_order(entries.chunks(CHUNK_LINES), spell, |text| sink.write_all(&text))?;
        sink.flush()
    }

    #[inline]
    fn push_line(self, entry: &Entry, line: &mut Vec<u8>) {
        let cell = entry.cell(self.grid);
        let gaps: [&[u8]; 3] = match self.is_json {
            true => [b"{\"id\": \"", b"\", \"value\": ", b", \"rows\": "],
            false => [b"", b",", b","],
        };
        line.extend_from_slice(gaps[0]);
        push_cell(cell, b'/', line);
        line.extend_from_slice(gaps[1]);
        if entry.value.fract() == 0.0 && entry.value.abs() <= MOST_WHOLE {
            line.extend_from_slice(itoa::Buffer::new().format(entry.value as i64).as_bytes());
        } else {
            line.extend_from_slice(zmij::Buffer::new().format_finite(entry.value).as_bytes());
        }
        line.extend_from_slice(gaps[2]);
        line.extend_from_slice(itoa::Buffer::new().format(entry.rows).as_bytes());
        if !self.is_json {
            line.push(b',');
            if cell.tile().is_none() {
                line.extend(self.grid.name().bytes().chain([b':']));
            }
            push_cell(cell, b',', line);
        }
        if let Some((key, tile)) = self.id_key.zip(cell.tile()) {
            let [before, after] = if self.is_json { [", \"", "\": \""] } else { [",", ":"] };
            line.extend([before, key.name(), after].iter().flat_map(|part| part.bytes()));
            push_id(tile, key, line);
            line.extend(self.is_json.then_some(b'"'));
        }
        line.extend_from_slice(if self.is_json { b"}\n" } else { b"\n" });
    }
}

/// A tile's numbers with `separator` between them, or another cell's id.
#[inline]
fn push_cell(cell: Cell, separator: u8, line: &mut Vec<u8>) {
    let Some(tile) = cell.tile() else { return line.extend(cell.to_string().bytes()) };
    push_number(tile.z().into(), line);
    for index in [tile.x(), tile.y()] {
        line.push(separator);
        push_number(index, line);
    }
}
