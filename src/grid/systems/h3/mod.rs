//! H3: hexagons, and twelve pentagons, on the faces of an icosahedron. The key is the index.
//!
//! ```text
//! 0 │ mode 0001 │ 000 │ level in 4 bits │ base cell in 7 │ 15 digits of 3 bits, 7 where unused
//! ```

mod working;

use std::ops::RangeInclusive;

use h3o::{BaseCell, CellIndex, LatLng, Resolution};

use crate::earth::LonLat;
use crate::grid::system::System;
use crate::grid::{GridError, Naming, Outline, Solid, sphere};
use crate::support::worked::WorkingStep;

const MAX_LEVEL: u8 = 15;
const UNUSED_DIGIT: u8 = 7;
/// An index in hexadecimal has this many digits; in decimal it has 18.
const HEX_DIGITS: usize = 15;

pub struct H3;

fn level_of(index: u64) -> u8 {
    (index >> 52 & 15) as u8
}

fn base_cell(index: u64) -> u8 {
    (index >> 45 & 127) as u8
}

/// Which child was taken to reach a level from 1 to 15.
fn digit(index: u64, level: u8) -> u8 {
    (index >> (3 * (MAX_LEVEL - level)) & 7) as u8
}

/// The faces of the icosahedron that a cell lies on.
fn faces(index: u64) -> Vec<u8> {
    cell(index).icosahedron_faces().iter().map(u8::from).collect()
}

fn is_pentagon(index: u64) -> bool {
    cell(index).is_pentagon()
}

fn resolution(level: u8) -> Resolution {
    Resolution::try_from(level).unwrap_or(Resolution::Fifteen)
}

/// Keys are only ever made from valid indexes.
fn cell(key: u64) -> CellIndex {
    CellIndex::try_from(key).unwrap_or(CellIndex::first(Resolution::Zero))
}

fn position(point: LatLng) -> LonLat {
    LonLat::wrapped(point.lng(), point.lat())
}

/// The first part of an index that is wrong, if any is.
fn fault(index: u64) -> Option<String> {
    let (mode, level, base) = (index >> 59 & 15, level_of(index), base_cell(index));
    let first_turn = (1..=level).map(|at| (at, digit(index, at))).find(|&(_, digit)| digit != 0);
    let is_misplaced = |&at: &u8| (digit(index, at) == UNUSED_DIGIT) != (at > level);
    Some(match (mode, (1..=MAX_LEVEL).find(is_misplaced), BaseCell::try_from(base)) {
        (2 | 3, ..) => "it names an edge, not a cell".to_owned(),
        (4, ..) => "it names a vertex, not a cell".to_owned(),
        (0 | 5.., ..) => format!("its mode is {mode}, but that of a cell is 1"),
        _ if index >> 56 != 0b1000 => "its reserved bits, 56 to 58 and 63, must be 0".to_owned(),
        (.., Err(_)) => format!("its base cell is {base}, but they run from 0 to 121"),
        (_, Some(at), _) if at <= level => {
            format!("its digit {at} is 7, but at level {level} the first {level} must be 0 to 6")
        }
        (_, Some(at), _) => {
            let digit = digit(index, at);
            format!("its digit {at} is {digit}, but those past its level, {level}, must be 7")
        }
        (.., Ok(base_cell)) => match first_turn {
            Some((at, 1)) if base_cell.is_pentagon() => {
                format!("its digit {at} is 1, but a pentagon has no child 1")
            }
            _ => return None,
        },
    })
}

impl System for H3 {
    fn naming(&self) -> Naming {
        Naming { name: "h3", title: "H3", summary: "Hexagons on an icosahedron, seven to a parent" }
    }

    fn levels(&self) -> RangeInclusive<u8> {
        0..=MAX_LEVEL
    }

    fn cell_count(&self, level: u8) -> u64 {
        resolution(level).cell_count()
    }

    fn overhang(&self) -> f64 {
        0.2
    }

    fn roots(&self) -> Vec<u64> {
        CellIndex::base_cells().map(u64::from).collect()
    }

    fn key_at(&self, point: LonLat, level: u8) -> u64 {
        let point = LatLng::new(point.lat_deg(), point.lon_deg()).unwrap_or_default();
        point.to_cell(resolution(level)).into()
    }

    fn center(&self, _: u8, key: u64) -> [f64; 2] {
        let center = position(cell(key).into());
        [center.lon_deg(), center.lat_deg()]
    }

    fn outline(&self, _: u8, key: u64) -> Outline {
        Outline::Arcs(cell(key).boundary().iter().copied().map(position).collect())
    }

    fn ancestor(&self, _: u8, key: u64, coarser: u8) -> u64 {
        cell(key).parent(resolution(coarser)).map_or(key, u64::from)
    }

    fn children(&self, level: u8, key: u64) -> Vec<u64> {
        cell(key).children(resolution(level + 1)).map(u64::from).collect()
    }

    fn descendant_count(&self, _: u8, key: u64, finer: u8) -> u64 {
        cell(key).children_count(resolution(finer))
    }

    fn neighbors(&self, _: u8, key: u64) -> Vec<u64> {
        cell(key).edges().map(|edge| edge.destination().into()).collect()
    }

    /// Within a base cell, a hexagon and the six round it all have different last digits.
    fn wanted_colour(&self, level: u8, key: u64) -> u8 {
        if level == 0 { base_cell(key) % 7 } else { digit(key, level) }
    }

    fn id(&self, _: u8, key: u64) -> String {
        format!("{key:x}")
    }

    fn other_ids(&self, _: u8, key: u64) -> Vec<(&'static str, String)> {
        vec![("decimal", key.to_string())]
    }

    fn parse(&self, text: &str) -> Result<(u8, u64), GridError> {
        let digits = text.strip_prefix("0x").unwrap_or(text);
        let invalid = |reason: String| self.invalid(text, reason);
        if let Some(bad) = digits.chars().find(|digit| !digit.is_ascii_hexdigit()) {
            return Err(invalid(format!("it has {bad:?}, which is not a hexadecimal digit")));
        }
        let index = match digits.trim_start_matches('0').len() {
            HEX_DIGITS | 16 => u64::from_str_radix(digits, 16).ok(),
            18 | 19 => digits.parse().ok(),
            _ => None,
        };
        let index = index.ok_or_else(|| {
            let count = digits.len();
            invalid(format!("it has {count} digits, but needs 15 in hexadecimal or 18 in decimal"))
        })?;
        fault(index).map_or(Ok((level_of(index), index)), |reason| Err(invalid(reason)))
    }

    fn has_telling_ids(&self) -> bool {
        true
    }

    fn remark(&self, _: u8, key: u64) -> Option<&'static str> {
        is_pentagon(key).then_some(
            "This is one of the level's twelve pentagons, on a corner of the icosahedron. It has \
             five neighbours and six children.",
        )
    }

    /// The pentagons lie on its corners, and each knows the five faces that meet there.
    fn solid(&self) -> Option<Solid> {
        let face = |number: u8| {
            let pentagons = Resolution::Zero.pentagons();
            let on_face = pentagons.filter(|&corner| faces(corner.into()).contains(&number));
            let mut corners: Vec<LonLat> = on_face.map(|corner| position(corner.into())).collect();
            if let [a, b, c] = corners[..]
                && sphere::unit(a).dot(sphere::unit(b).cross(sphere::unit(c))) < 0.0
            {
                corners.reverse();
            }
            corners
        };
        let faces = (0..20).map(face).collect();
        Some(Solid { name: "icosahedron", faces, corner_cells: Some("pentagons") })
    }

    fn working(&self, level: u8, key: u64, point: Option<LonLat>) -> Vec<WorkingStep> {
        working::steps(level, key, point)
    }
}
