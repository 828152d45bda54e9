//! S2: a quadtree on each face of a cube, numbered along a Hilbert curve. The key is the cell id.
//!
//! ```text
//! face in 3 bits │ two bits a level │ 1 │ 0 … 0
//! ```

mod working;

use std::ops::RangeInclusive;

use glam::DVec3;
use s2::cellid::CellID;
use s2::latlng::LatLng;
use s2::point::Point;

use crate::earth::LonLat;
use crate::grid::system::System;
use crate::grid::{Curve, GridError, Naming, Outline, Solid, sphere};
use crate::support::worked::WorkingStep;

const MAX_LEVEL: u8 = 30;
const FACE_COUNT: u64 = 6;
const TOKEN_DIGITS: usize = 16;
/// Fewer digits that make no token are a mistake, and not one of the few ids that are so small.
const LEAST_DECIMAL_DIGITS: usize = 10;

pub struct S2;

/// A cell's face, and its column and row on that face, at its own level.
fn face_i_j(id: u64) -> (u8, u32, u32) {
    let (face, i, j, _) = CellID(id).face_ij_orientation();
    let finer_levels = u64::from(MAX_LEVEL) - CellID(id).level();
    (face, i.cast_unsigned() >> finer_levels, j.cast_unsigned() >> finer_levels)
}

/// Which quarter was taken to reach a level from 1 to 30, in the order of the curve.
fn digit(id: u64, level: u8) -> u8 {
    CellID(id).child_position(level.into()) as u8
}

fn position(Point(point): Point) -> LonLat {
    sphere::position(DVec3::new(point.x, point.y, point.z))
}

/// `face/digits`, as the library prints a cell.
fn read_path(face: &str, digits: &str) -> Result<u64, String> {
    let face = face.parse().ok().filter(|&face| face < FACE_COUNT);
    let face = face.ok_or("the face before the slash must be from 0 to 5")?;
    if let Some(bad) = digits.chars().find(|digit| !digit.is_digit(4)) {
        return Err(format!("it has {bad:?}, but the digits after the face must be 0, 1, 2 or 3"));
    }
    if digits.len() > MAX_LEVEL.into() {
        return Err(format!("it has {} digits after the face, but at most 30 fit", digits.len()));
    }
    let step = |cell: CellID, digit: u8| cell.children()[usize::from(digit - b'0')];
    Ok(digits.bytes().fold(CellID::from_face(face), step).0)
}

fn read_token(token: &str) -> Result<u64, String> {
    match token.chars().find(|digit| !digit.is_ascii_hexdigit()) {
        Some(bad) => Err(format!("it has {bad:?}, which is not a hexadecimal digit")),
        None if !(1..=TOKEN_DIGITS).contains(&token.len()) => {
            Err(format!("it has {} digits, but a token has 1 to 16", token.len()))
        }
        None => checked(CellID::from_token(token).0),
    }
}

/// Databases store ids signed, which makes those of faces 4 and 5 negative.
fn read_decimal(text: &str) -> Result<u64, String> {
    let id = text.parse::<u64>().or_else(|_| text.parse::<i64>().map(i64::cast_unsigned));
    checked(id.map_err(|_| "it does not fit in 64 bits")?)
}

fn checked(id: u64) -> Result<u64, String> {
    let (face, zeros) = (id >> 61, id.trailing_zeros());
    match (face, zeros) {
        (FACE_COUNT.., _) => Err(format!("its face is {face}, but they run from 0 to 5")),
        (_, 61..) => Err("it lacks the 1 that ends a cell's bits".to_owned()),
        _ if zeros % 2 == 1 => Err(format!(
            "its last 1 is bit {zeros}, but a level takes two bits, so that must be even"
        )),
        _ => Ok(id),
    }
}

impl System for S2 {
    fn naming(&self) -> Naming {
        Naming { name: "s2", title: "S2", summary: "Quadtrees on a cube, along a Hilbert curve" }
    }

    fn levels(&self) -> RangeInclusive<u8> {
        0..=MAX_LEVEL
    }

    fn cell_count(&self, level: u8) -> u64 {
        FACE_COUNT << (2 * level)
    }

    fn roots(&self) -> Vec<u64> {
        (0..FACE_COUNT).map(|face| CellID::from_face(face).0).collect()
    }

    fn key_at(&self, point: LonLat, level: u8) -> u64 {
        CellID::from(LatLng::from_degrees(point.lat_deg(), point.lon_deg())).parent(level.into()).0
    }

    fn center(&self, _: u8, key: u64) -> [f64; 2] {
        let center = position(Point(CellID(key).raw_point()));
        [center.lon_deg(), center.lat_deg()]
    }

    fn outline(&self, _: u8, key: u64) -> Outline {
        Outline::Arcs(s2::cell::Cell::from(CellID(key)).vertices().map(position).into())
    }

    fn ancestor(&self, _: u8, key: u64, coarser: u8) -> u64 {
        CellID(key).parent(coarser.into()).0
    }

    fn children(&self, _: u8, key: u64) -> Vec<u64> {
        CellID(key).children().map(|child| child.0).into()
    }

    fn neighbors(&self, level: u8, key: u64) -> Vec<u64> {
        // A face has no neighbour at a corner alone, and looking for one would overflow.
        let all = match level {
            0 => CellID(key).edge_neighbors().into(),
            _ => CellID(key).all_neighbors(level.into()),
        };
        all.into_iter().map(|next| next.0).collect()
    }

    fn wanted_colour(&self, level: u8, key: u64) -> u8 {
        let (face, i, j) = face_i_j(key);
        let pattern = (i % 2 + 2 * (j % 2)) as u8;
        if level == 0 { face } else { (3 * face + 2 * pattern) % 8 }
    }

    fn id(&self, _: u8, key: u64) -> String {
        CellID(key).to_token()
    }

    fn other_ids(&self, level: u8, key: u64) -> Vec<(&'static str, String)> {
        let digits: String = (1..=level).map(|at| char::from(b'0' + digit(key, at))).collect();
        vec![
            ("decimal", key.to_string()),
            ("signed", key.cast_signed().to_string()),
            ("path", format!("{}/{digits}", key >> 61)),
        ]
    }

    fn parse(&self, text: &str) -> Result<(u8, u64), GridError> {
        let digits = text.strip_prefix('-').unwrap_or(text);
        let is_number = !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit());
        let id = match text.split_once('/') {
            Some((face, digits)) => read_path(face, digits),
            None if is_number && (digits != text || text.len() > TOKEN_DIGITS) => {
                read_decimal(text)
            }
            None => read_token(text.strip_prefix("0x").unwrap_or(text)).or_else(|reason| {
                let may_be_decimal = is_number && text.len() >= LEAST_DECIMAL_DIGITS;
                read_decimal(text).ok().filter(|_| may_be_decimal).ok_or(reason)
            }),
        };
        let id = id.map_err(|reason| self.invalid(text, reason))?;
        Ok((CellID(id).level() as u8, id))
    }

    fn remark(&self, level: u8, key: u64) -> Option<&'static str> {
        let (_, i, j) = face_i_j(key);
        let is_outermost = |index: u32| index == 0 || index + 1 == 1 << level;
        (level > 0 && is_outermost(i) && is_outermost(j)).then_some(
            "This cell lies at a corner of the cube, where only three cells meet, so it has seven \
             neighbours.",
        )
    }

    fn solid(&self) -> Option<Solid> {
        let faces = self.roots().into_iter().map(|key| self.outline(0, key).corners()).collect();
        Some(Solid { name: "cube", faces, corner_cells: None })
    }

    fn working(&self, level: u8, key: u64, point: Option<LonLat>) -> Vec<WorkingStep> {
        working::steps(level, key, point)
    }

    fn curve(&self) -> Option<Curve> {
        Some(Curve::Hilbert)
    }
}
