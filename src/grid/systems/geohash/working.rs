//! A geohash worked out by halving, and read back.

use super::{ALPHABET, Axis, BITS_A_CHARACTER, Geohash, bounds, column_and_row};
use crate::earth::{Bounds, LonLat};
use crate::grid::system::System;
use crate::support::worked::{Ink, WorkingStep, binary};

const ALPHABET_NOTE: &str =
    "Five bits are a number from 0 to 31, and that is a place in 0123456789bcdefghjkmnpqrstuvwxyz.";

pub fn steps(level: u8, key: u64, point: Option<LonLat>) -> Vec<WorkingStep> {
    let bits = binary(key, BITS_A_CHARACTER * level);
    let answer = format!("geohash = {}", Geohash.id(level, key));
    match point {
        Some(point) => vec![halve(point, &bits), spell(&bits).sum(Ink::Answer, answer)],
        None => vec![spell(&bits), split(level, key), edges(level, key)],
    }
}

fn halve(point: LonLat, bits: &str) -> WorkingStep {
    let mut step = WorkingStep::new("Halve").note(
        "Halve longitude and latitude in turn, longitude first, from ±180° and ±90°. Write 1 if \
         the point is in the upper half or on the cut, and 0 if not. Go on in that half.",
    );
    let mut axes = [
        ("lon", Ink::X, point.lon_deg(), [-180.0, 180.0]),
        ("lat", Ink::Y, point.lat_deg(), [-90.0, 90.0]),
    ];
    for (index, bit) in bits.chars().enumerate() {
        let (name, ink, degrees, ends_deg) = &mut axes[index % 2];
        let cut_deg = f64::midpoint(ends_deg[0], ends_deg[1]);
        ends_deg[usize::from(bit == '0')] = cut_deg;
        let sign = if bit == '1' { '≥' } else { '<' };
        step = step.sum(*ink, format!("{bit}: {name} {degrees} {sign} {cut_deg}"));
    }
    step
}

fn spell(bits: &str) -> WorkingStep {
    let groups = bits.as_bytes().chunks(BITS_A_CHARACTER.into());
    groups.fold(WorkingStep::new("Characters").note(ALPHABET_NOTE), |step, group| {
        let value = group.iter().fold(0, |value, bit| 2 * value + (bit - b'0'));
        let (bits, character) = (binary(value, BITS_A_CHARACTER), ALPHABET[usize::from(value)]);
        step.sum(Ink::Plain, format!("{:?} = {bits}₂ = {value}", char::from(character)))
    })
}

fn split(level: u8, key: u64) -> WorkingStep {
    let ([across, along], (column, row)) = (Axis::both(level), column_and_row(level, key));
    let bits = |index: u32, axis: Axis| binary(index, axis.count.ilog2() as u8);
    WorkingStep::new("Split the bits")
        .note("The first bit and every other after it are of longitude. The rest are of latitude.")
        .sum(Ink::X, format!("column = {}₂ = {column}", bits(column, across)))
        .sum(Ink::Y, format!("row = {}₂ = {row}", bits(row, along)))
}

fn edges(level: u8, key: u64) -> WorkingStep {
    let ([across, along], (column, row)) = (Axis::both(level), column_and_row(level, key));
    let Bounds { west, south, east, north } = bounds(level, key);
    let edge = |name: &str, index: u32, Axis { count, limit_deg }: Axis, edge_deg: f64| {
        format!("{name} = {index} / {count} × {}° − {limit_deg}° = {edge_deg}°", 2.0 * limit_deg)
    };
    WorkingStep::new("Bounds")
        .note("Columns count from longitude -180°, and rows from the South Pole.")
        .sum(Ink::X, edge("west", column, across, west))
        .sum(Ink::X, edge("east", column + 1, across, east))
        .sum(Ink::Y, edge("south", row, along, south))
        .sum(Ink::Y, edge("north", row + 1, along, north))
}
