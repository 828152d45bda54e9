//! From an id back to its level, column and row.

use super::bit_table::bit_counts;
use super::{BitTable, Ink, Line, WorkingStep, binary, id};
use crate::tiling::{IdKey, Scheme, Tile, bits};

pub fn steps(tile: Tile, key: IdKey) -> Vec<WorkingStep> {
    let mut steps = match key {
        IdKey::Zxy => return Vec::new(),
        IdKey::Tms => Vec::new(),
        IdKey::Quadkey => vec![quadkey(tile)],
        IdKey::Here => vec![here(tile)],
        IdKey::Nds => vec![nds(tile)],
        IdKey::Pmtiles => vec![pmtiles(tile)],
        IdKey::Quadbin => vec![quadbin(tile)],
    };
    if key != IdKey::Tms && tile.lattice().depth() > 0 {
        steps.extend([split(tile, key), from_binary(tile)]);
    }
    if (key == IdKey::Tms) != (tile.scheme() == Scheme::TMS) {
        let (last, y) = (tile.lattice().rows() - 1, tile.y());
        steps.push(
            WorkingStep::new("Flip the row")
                .note("XYZ counts rows from the north, and TMS from the south.")
                .sum(Ink::Y, format!("y = {last} − {} = {y}", last - y)),
        );
    }
    if let Some(last) = steps.pop() {
        steps.push(last.sum(Ink::Answer, format!("z/x/y = {tile}")));
    }
    steps
}

fn quadkey(tile: Tile) -> WorkingStep {
    WorkingStep::new("Level")
        .note("A quadkey has a digit for every level.")
        .sum(Ink::Plain, format!("level = {}", tile.z()))
}

fn here(tile: Tile) -> WorkingStep {
    let (quadkey, packed) = (id(tile, IdKey::Quadkey), id(tile, IdKey::Here));
    let step = WorkingStep::new("Unpack");
    if tile.z() == 0 {
        return step.note("The leading 1 stands alone: this is the root.");
    }
    // The quotients are the ids of the tile's ancestors.
    let quotients: Vec<String> =
        (0..=tile.z()).rev().filter_map(|level| tile.ancestor(level)?.id(IdKey::Here)).collect();
    let start = step.note(
        "Write the id in base 4: divide by 4 until 1 is left. The remainders are the digits, \
         the last one first.",
    );
    std::iter::zip(quotients.windows(2), quadkey.chars().rev())
        .fold(start, |step, (pair, digit)| {
            step.sum(Ink::Plain, format!("{} = {} × 4 + {digit}", pair[0], pair[1]))
        })
        .sum(Ink::Plain, format!("{packed} = 1{quadkey}₄"))
        .note("Drop the leading 1. What is left is the quadkey, with a digit for every level.")
        .sum(Ink::Answer, format!("quadkey = {quadkey}"))
}

fn nds(tile: Tile) -> WorkingStep {
    let (z, code) = (tile.z(), bits::morton(tile.x(), tile.y()));
    let packed = id(tile, IdKey::Nds);
    let (sign_note, unsigned) = if packed.starts_with('-') {
        ("Read the 32 bits without a sign. ", format!("{packed} + 2^32"))
    } else {
        ("", packed)
    };
    WorkingStep::new("Unpack")
        .note(format!("{sign_note}The highest bit marks the level; the rest is the Morton code."))
        .sum(Ink::Plain, format!("{unsigned} = 2^{} + {code}", 16 + z))
        .sum(Ink::Plain, format!("level = {} − 16 = {z}", 16 + z))
        .sum(Ink::Plain, format!("code = {code} = {}₂", binary(code, 2 * z + 1)))
}

fn pmtiles(tile: Tile) -> WorkingStep {
    let (z, (x, y)) = (tile.z(), tile.id_indices());
    let (place, packed) = (bits::hilbert(z, x, y), id(tile, IdKey::Pmtiles));
    WorkingStep::new("Unpack")
        .note(format!(
            "Take away as many whole levels as fit. That leaves a place on the Hilbert curve of \
             level {z}."
        ))
        .sum(Ink::Plain, format!("place = {packed} − (4^{z} − 1) / 3 = {place}"))
}

fn quadbin(tile: Tile) -> WorkingStep {
    let (z, packed) = (tile.z(), id(tile, IdKey::Quadbin));
    let digits = binary(packed.parse::<u64>().unwrap_or_default(), 64);
    let step = WorkingStep::new("Unpack")
        .note("Of the 64 bits, 7 are fixed and the next 5 are the level. Two a level follow.")
        .sum(Ink::Plain, format!("{packed} = {digits}₂"))
        .sum(Ink::Plain, format!("level = {}₂ = {z}", &digits[7..12]));
    match usize::from(z) {
        0 => step,
        levels => step.sum(Ink::Plain, format!("pairs = {}₂", &digits[12..12 + 2 * levels])),
    }
}

fn split(tile: Tile, key: IdKey) -> WorkingStep {
    let (note, table) = match key {
        IdKey::Pmtiles => (
            "Each base-4 digit of the place picks a quarter, along a U that turns with the curve.",
            BitTable::hilbert(tile),
        ),
        _ => ("Each pair of bits is one of y, then one of x.", BitTable::interleaved(tile)),
    };
    WorkingStep::new("Split the bits").note(note).with([Line::Bits(table.reversed())])
}

fn from_binary(tile: Tile) -> WorkingStep {
    let (x, y) = tile.id_indices();
    let [x_bits, y_bits] = bit_counts(tile);
    WorkingStep::new("Column and row")
        .sum(Ink::X, format!("x = {}₂ = {x}", binary(x, x_bits)))
        .sum(Ink::Y, format!("y = {}₂ = {y}", binary(y, y_bits.max(1))))
}
