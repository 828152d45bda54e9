//! A shape is laid out once, with slots, and each tile only fills those in.

use anyhow::Result;

use crate::export::python_json::push_float;
use crate::export::tile_list::push_number;
use crate::tiling::Tile;

/// Slots are bytes that the JSON never holds: the four edges, the four numbers of the box, and
/// the tile's indices.
pub const FIRST_SLOT: u8 = 0xf0;
pub const BBOX_SLOT: u8 = FIRST_SLOT + 4;
pub const INDICES_SLOT: u8 = FIRST_SLOT + 8;

/// Room for any float, and for a tile's three indices.
const SNIPPET_BYTES: usize = 32;

/// Enough for a list in any order that spans a continent at level 16, in 4 MB.
const KNOWN_EDGES: usize = 1 << 14;

/// A short text. Copying a fixed size and cutting it back is quicker than a call to `memcpy`.
#[derive(Clone, Copy, Default)]
struct Snippet {
    bytes: [u8; SNIPPET_BYTES],
    length: usize,
}

impl Snippet {
    fn new(text: &[u8]) -> Self {
        let mut snippet = Self::default();
        snippet.set(text);
        snippet
    }

    fn set(&mut self, text: &[u8]) {
        self.bytes[..text.len()].copy_from_slice(text);
        self.length = text.len();
    }

    /// Returns where it ends.
    fn write_at(&self, start: usize, room: &mut [u8]) -> usize {
        room[start..start + SNIPPET_BYTES].copy_from_slice(&self.bytes);
        start + self.length
    }
}

/// An edge's value and text, which cost more than all the rest of a shape.
#[derive(Clone, Copy, Default)]
struct Edge {
    /// The level, and the x or y, that it was found for.
    found_for: Option<(u8, u32)>,
    value: f64,
    text: Snippet,
}

/// What goes into one tile's slots.
pub struct Fields {
    by_slot: [Snippet; 9],
    /// Of recent columns and of recent rows, by the low bits of x or y: both edges of each.
    known: [Vec<[Edge; 2]>; 2],
    scratch: Vec<u8>,
}

impl Fields {
    pub fn new() -> Self {
        let known = [(); 2].map(|()| vec![Default::default(); KNOWN_EDGES]);
        Self { by_slot: Default::default(), known, scratch: Vec::new() }
    }

    /// Takes a tile, and a way to find its edge on each side. Returns its box, whose edges a
    /// negative buffer may have swapped.
    pub fn fill(&mut self, tile: Tile, find: impl Fn(usize) -> Result<f64>) -> Result<[f64; 4]> {
        // Deep tiles seldom meet an old edge, and a large table would only miss the processor's cache.
        let known_count = if tile.z() <= 16 { KNOWN_EDGES } else { 512 };
        let mut values = [0.0; 4];
        for (side, index) in [tile.x(), tile.y(), tile.x(), tile.y()].into_iter().enumerate() {
            let edge = &mut self.known[side % 2][index as usize & (known_count - 1)][side / 2];
            if edge.found_for != Some((tile.z(), index)) {
                (edge.value, edge.found_for) = (find(side)?, Some((tile.z(), index)));
                self.scratch.clear();
                push_float(edge.value, &mut self.scratch);
                edge.text.set(&self.scratch);
            }
            (values[side], self.by_slot[side]) = (edge.value, edge.text);
        }
        let least = |a: usize, b: usize| if values[b] < values[a] { b } else { a };
        let most = |a: usize, b: usize| if values[b] > values[a] { b } else { a };
        let bbox = [least(0, 2), least(1, 3), most(0, 2), most(1, 3)];
        for (index, side) in bbox.into_iter().enumerate() {
            self.by_slot[usize::from(BBOX_SLOT - FIRST_SLOT) + index] = self.by_slot[side];
        }
        self.scratch.clear();
        for index in [tile.x(), tile.y(), tile.z().into()] {
            self.scratch.extend_from_slice(b", ");
            push_number(index, &mut self.scratch);
        }
        self.by_slot[usize::from(INDICES_SLOT - FIRST_SLOT)].set(&self.scratch[2..]);
        Ok(bbox.map(|side| values[side]))
    }
}

enum Piece {
    Fixed(Snippet),
    Slot(usize),
}

pub struct Layout(Vec<Piece>);

impl Layout {
    pub fn new(text: &[u8]) -> Self {
        let runs = text.chunk_by(|a, b| *a.max(b) < FIRST_SLOT);
        let pieces = runs.flat_map(|run| run.chunks(SNIPPET_BYTES)).map(|text| {
            match text[0].checked_sub(FIRST_SLOT) {
                Some(slot) => Piece::Slot(slot.into()),
                None => Piece::Fixed(Snippet::new(text)),
            }
        });
        Self(pieces.collect())
    }

    pub fn push(&self, fields: &Fields, line: &mut Vec<u8>) {
        let mut end = line.len();
        line.resize(end + self.0.len() * SNIPPET_BYTES, 0);
        let room = line.as_mut_slice();
        for piece in &self.0 {
            let text = match piece {
                Piece::Fixed(text) => text,
                Piece::Slot(slot) => &fields.by_slot[*slot],
            };
            end = text.write_at(end, room);
        }
        line.truncate(end);
    }
}
