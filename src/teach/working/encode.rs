//! From a column and row to the tile's ids.

use super::bit_table::bit_counts;
use super::{BitTable, Ink, Line, WorkingStep, binary, id};
use crate::teach::quarters;
use crate::tiling::{IdKey, Scheme, Tile, bits};

pub fn steps(tile: Tile) -> Vec<WorkingStep> {
    let keys = tile.scheme().id_keys();
    let mut steps = Vec::new();
    if keys.contains(&IdKey::Tms) {
        steps.push(flip_row(tile));
    }
    let has_bits = keys.contains(&IdKey::Quadkey) || keys.contains(&IdKey::Nds);
    if has_bits && tile.lattice().depth() > 0 {
        steps.extend([to_binary(tile), interleave(tile)]);
    }
    steps.extend(keys.iter().filter_map(|key| match key {
        IdKey::Zxy | IdKey::Tms => None,
        IdKey::Quadkey => Some(quadkey(tile)),
        IdKey::Here => Some(here(tile)),
        IdKey::Nds => Some(nds(tile)),
        IdKey::Pmtiles => Some(pmtiles(tile)),
        IdKey::Quadbin => Some(quadbin(tile)),
    }));
    steps
}

fn flip_row(tile: Tile) -> WorkingStep {
    let (last, y) = (tile.lattice().rows() - 1, tile.y());
    let flipped = format!("{last} − {y} = {}", last - y);
    if tile.scheme() == Scheme::TMS {
        return WorkingStep::new("XYZ row")
            .note("The other ids are made from the row counted from the north.")
            .sum(Ink::Y, format!("y = {flipped}"));
    }
    WorkingStep::new("TMS row")
        .note("TMS counts the same rows from the south.")
        .sum(Ink::Y, flipped)
        .sum(Ink::Answer, format!("tms = {}", id(tile, IdKey::Tms)))
}

fn to_binary(tile: Tile) -> WorkingStep {
    let (x, y) = tile.id_indices();
    let [x_bits, y_bits] = bit_counts(tile);
    let note = if x_bits == y_bits {
        "Write each with a bit for every level, keeping the leading zeros.".to_owned()
    } else {
        format!("x has one bit more than y: {x_bits} against {y_bits}.")
    };
    let step = WorkingStep::new("Binary")
        .note(note)
        .sum(Ink::X, format!("x = {x} = {}₂", binary(x, x_bits)));
    match y_bits {
        0 => step,
        _ => step.sum(Ink::Y, format!("y = {y} = {}₂", binary(y, y_bits))),
    }
}

fn interleave(tile: Tile) -> WorkingStep {
    let note = match tile.id(IdKey::Quadkey) {
        Some(_) => "Pair the bits, y first. Each pair is a digit: 2 × y + x.",
        None => "Pair the bits from the right, y first. This is the Morton code.",
    };
    WorkingStep::new("Interleave").note(note).with([Line::Bits(BitTable::interleaved(tile))])
}

fn quadkey(tile: Tile) -> WorkingStep {
    let step = WorkingStep::new("Quadkey");
    if tile.z() == 0 {
        return step.note("The root has no digits: its quadkey is empty.");
    }
    step.note(format!("Each digit picks a quarter: {}.", quarters::key(tile.scheme())))
        .sum(Ink::Answer, format!("quadkey = {}", id(tile, IdKey::Quadkey)))
}

fn here(tile: Tile) -> WorkingStep {
    let (quadkey, packed) = (id(tile, IdKey::Quadkey), id(tile, IdKey::Here));
    let step = WorkingStep::new("Packed id");
    if tile.z() == 0 {
        return step.note("The root is the leading 1 alone.").sum(Ink::Answer, "here = 1".into());
    }
    // The running totals are the ids of the tile's ancestors.
    let totals: Vec<String> =
        (0..=tile.z()).filter_map(|level| tile.ancestor(level)?.id(IdKey::Here)).collect();
    let start = step.note(
        "Put a 1 before the quadkey and read it in base 4: start at 1, and for each digit \
         multiply by 4 and add it.",
    );
    let bit_count = 2 * tile.z() + 1;
    let width = if bit_count < 32 { 32 } else { 64 };
    std::iter::zip(totals.windows(2), quadkey.chars())
        .fold(start, |step, (pair, digit)| {
            step.sum(Ink::Plain, format!("{} × 4 + {digit} = {}", pair[0], pair[1]))
        })
        .sum(Ink::Answer, format!("here = 1{quadkey}₄ = {packed}"))
        .note(format!("It has {bit_count} bits, so it fits a {width}-bit number."))
}

fn nds(tile: Tile) -> WorkingStep {
    let (z, code) = (tile.z(), bits::morton(tile.x(), tile.y()));
    let packed = id(tile, IdKey::Nds);
    let step = WorkingStep::new("Packed id")
        .sum(Ink::Plain, format!("code = {}₂ = {code}", binary(code, 2 * z + 1)))
        .note("Add one bit that marks the level.");
    if !packed.starts_with('-') {
        return step.sum(Ink::Answer, format!("nds = 2^(16 + {z}) + {code} = {packed}"));
    }
    step.note("At this level it is the sign bit of a 32-bit number.")
        .sum(Ink::Answer, format!("nds = 2^(16 + {z}) + {code} − 2^32 = {packed}"))
}

fn pmtiles(tile: Tile) -> WorkingStep {
    let (z, (x, y)) = (tile.z(), tile.id_indices());
    let (place, packed) = (bits::hilbert(z, x, y), id(tile, IdKey::Pmtiles));
    WorkingStep::new("PMTiles id")
        .note(
            "Count the tiles of all coarser levels, and add the place on the Hilbert curve. At \
             each level the curve visits the four quarters in a U, which gives a base-4 digit.",
        )
        .with((z > 0).then(|| Line::Bits(BitTable::hilbert(tile))))
        .sum(Ink::Answer, format!("pmtiles = (4^{z} − 1) / 3 + {place} = {packed}"))
}

fn quadbin(tile: Tile) -> WorkingStep {
    let step = WorkingStep::new("Quadbin");
    let Some(packed) = tile.id(IdKey::Quadbin) else {
        return step.note("This level has none: its bits would not fit.");
    };
    let (z, (x, y)) = (tile.z(), tile.id_indices());
    let (code, spare_bits) = (bits::morton(x, y), 52 - 2 * z);
    step.note("From the top: two fixed bits, the level, the quadkey's bits, and ones to the end.")
        .sum(Ink::Plain, format!("code = {:0>1}₄ = {code}", id(tile, IdKey::Quadkey)))
        .sum(
            Ink::Answer,
            format!(
                "quadbin = 2^62 + 2^59 + {z} × 2^52 + ({code} + 1) × 2^{spare_bits} − 1 = {packed}"
            ),
        )
}
