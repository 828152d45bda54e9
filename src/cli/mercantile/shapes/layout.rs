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

    fn push_to(&self, line: &mut Vec<u8>) {
        let end = line.len() + self.length;
        line.extend_from_slice(&self.bytes);
        line.truncate(end);
    }
}

/// What goes into one tile's slots.
#[derive(Default)]
pub struct Fields {
    by_slot: [Snippet; 9],
    edges: [f64; 4],
    /// The level, and the x or y, that each edge was found for. In a list, the next tile usually
    /// shares two of them.
    found_for: [Option<(u8, u32)>; 4],
    scratch: Vec<u8>,
}

impl Fields {
    /// Takes a tile, and a way to find its edge on each side. Returns its box, whose edges a
    /// negative buffer may have swapped.
    pub fn fill(&mut self, tile: Tile, find: impl Fn(usize) -> Result<f64>) -> Result<[f64; 4]> {
        for (side, index) in [tile.x(), tile.y(), tile.x(), tile.y()].into_iter().enumerate() {
            if self.found_for[side] != Some((tile.z(), index)) {
                self.edges[side] = find(side)?;
                self.found_for[side] = Some((tile.z(), index));
                self.scratch.clear();
                push_float(self.edges[side], &mut self.scratch);
                self.by_slot[side].set(&self.scratch);
            }
        }
        let values = self.edges;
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
        for piece in &self.0 {
            match piece {
                Piece::Fixed(text) => text.push_to(line),
                Piece::Slot(slot) => fields.by_slot[*slot].push_to(line),
            }
        }
    }
}
