//! An H3 index worked out from its base cell through its digits to its bits, and read back.

use super::{H3, MAX_LEVEL, base_cell, digit, faces, is_pentagon};
use crate::earth::LonLat;
use crate::earth::wgs84::SEMI_MAJOR_M;
use crate::grid::sphere;
use crate::grid::system::System;
use crate::support::units;
use crate::support::worked::{Ink, Line, WorkingStep, binary};

pub fn steps(level: u8, index: u64, point: Option<LonLat>) -> Vec<WorkingStep> {
    let digits = (level > 0).then(|| digits(level, index, point));
    let way_down = [base(level, index)].into_iter().chain(digits);
    match point {
        Some(point) => {
            let hex = format!("{}₂ = {index:x}₁₆", binary(index, 60));
            let packed = (bits(level, index).note("Join them, and write four bits a character."))
                .sum(Ink::Plain, hex)
                .sum(Ink::Answer, format!("h3 = {index:x}"));
            [locate(level, index, Some(point))]
                .into_iter()
                .chain(way_down)
                .chain([packed])
                .collect()
        }
        None => [bits(level, index)]
            .into_iter()
            .chain(way_down)
            .chain([locate(level, index, None)])
            .collect(),
    }
}

fn locate(level: u8, index: u64, point: Option<LonLat>) -> WorkingStep {
    let faces: Vec<String> = faces(index).iter().map(u8::to_string).collect();
    let faces = format!("face{} {}", if faces.len() > 1 { "s" } else { "" }, faces.join(", "));
    let ([lon_deg, lat_deg], decimals) = (H3.center(level, index), 2 + usize::from(level) / 2);
    let center = format!("centre = {lat_deg:.decimals$}, {lon_deg:.decimals$}");
    let Some(point) = point else {
        return WorkingStep::new("Centre")
            .note(format!("The last child lies on {faces} of the icosahedron's 20."))
            .sum(Ink::Answer, center);
    };
    let middle = sphere::unit(LonLat::wrapped(lon_deg, lat_deg));
    let distance_m = 2.0 * (middle.distance(sphere::unit(point)) / 2.0).asin() * SEMI_MAJOR_M;
    WorkingStep::new("Cell")
        .note(format!(
            "Each of the icosahedron's 20 faces is covered with hexagons. Project the point onto \
             its face, and take the nearest centre of level {level}: it lies on {faces}, {} away.",
            units::length(distance_m)
        ))
        .sum(Ink::Plain, center)
}

fn base(level: u8, index: u64) -> WorkingStep {
    let root = H3.ancestor(level, index, 0);
    let shape = if is_pentagon(root) { "one of the 12 pentagons" } else { "a hexagon" };
    WorkingStep::new("Base cell")
        .note(format!(
            "Every cell descends from one of the 122 of level 0, which are numbered from north to \
             south. This one's is {shape}."
        ))
        .sum(Ink::X, format!("base cell {}: {root:x}", base_cell(index)))
}

fn digits(level: u8, index: u64, point: Option<LonLat>) -> WorkingStep {
    let ancestor = |at: u8| H3.ancestor(level, index, at);
    let start = WorkingStep::new("Digits").note(
        "A digit a level says which child leads on: 0 is the middle one, and 1 to 6 lie round it. \
         A pentagon has no child 1.",
    );
    let step = (1..=level).fold(start, |step, at| {
        step.sum(Ink::Y, format!("level {at:>2}, digit {}: {:x}", digit(index, at), ancestor(at)))
    });
    let misfit = point.and_then(|point| {
        let own = (0..level).rev().map(|at| (at, H3.key_at(point, at)));
        own.into_iter().find(|&(at, own)| own != ancestor(at))
    });
    step.with(misfit.map(|(at, own)| {
        Line::Rule(format!(
            "children stick out of their parent, and this point lies in such a part. At level {at} \
             its own cell is {own:x}, not the ancestor above."
        ))
    }))
}

fn bits(level: u8, index: u64) -> WorkingStep {
    let used: Vec<String> = (1..=level).map(|at| binary(digit(index, at), 3)).collect();
    let unused = MAX_LEVEL - level;
    let step = WorkingStep::new("Bits")
        .note(
            "From the top: the mode, which is 1 for a cell, three spare zeros, the level, the base \
             cell, and three bits for each of 15 digits.",
        )
        .sum(Ink::Plain, format!("mode = {}₂ = {}", binary(index >> 59, 4), index >> 59))
        .sum(Ink::Plain, format!("level = {}₂ = {level}", binary(level, 4)))
        .sum(
            Ink::X,
            format!("base cell = {}₂ = {}", binary(base_cell(index), 7), base_cell(index)),
        );
    let step =
        if level == 0 { step } else { step.sum(Ink::Y, format!("digits: {}", used.join(" "))) };
    step.with((unused > 0).then(|| Line::Note(format!("The other {unused} are 7, which is 111₂."))))
}
