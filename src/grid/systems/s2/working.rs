//! An S2 id worked out from the cube's face to the place on the Hilbert curve, and read back.

use super::{MAX_LEVEL, S2, digit, face_i_j};
use crate::earth::LonLat;
use crate::grid::sphere;
use crate::grid::system::System;
use crate::support::worked::{Ink, Line, WorkingStep, binary, rounded};

/// The axis that each face is square to, and which coordinates become u and v, with their signs.
const FACES: [(&str, [(f64, usize); 2]); 6] = [
    ("+x", [(1.0, 1), (1.0, 2)]),
    ("+y", [(-1.0, 0), (1.0, 2)]),
    ("+z", [(-1.0, 0), (-1.0, 1)]),
    ("-x", [(1.0, 2), (1.0, 1)]),
    ("-y", [(1.0, 2), (-1.0, 0)]),
    ("-z", [(-1.0, 1), (-1.0, 0)]),
];
/// For each way that the curve can lie, the quarters in its order, as a bit of i and one of j.
const ORDERS: [&str; 4] = ["00 01 11 10", "00 10 11 01", "11 10 00 01", "11 01 00 10"];
/// How the curve turns on entering each quarter: 1 swaps i and j, and 2 reverses both.
const TURNS: [usize; 4] = [1, 0, 0, 3];

pub fn steps(level: u8, id: u64, point: Option<LonLat>) -> Vec<WorkingStep> {
    let curve = (level > 0).then(|| hilbert(level, id, point.is_some()));
    let Some(point) = point else {
        return [unpack(level, id)].into_iter().chain(curve).chain([place(level, id)]).collect();
    };
    locate(level, id, point).into_iter().chain(curve).chain([pack(level, id)]).collect()
}

fn locate(level: u8, id: u64, point: LonLat) -> Vec<WorkingStep> {
    let (face, i, j) = face_i_j(id);
    // Enough to place the point within a thousandth of a cell.
    let decimals = 5 + (1_u32 << level).ilog10() as usize;
    let shown = |value: f64| rounded(value, decimals);
    let (lon, lat, xyz) = (point.lon_deg(), point.lat_deg(), sphere::unit(point));
    let direction = WorkingStep::new("Direction")
        .note("Put the point on a sphere of radius 1, inside a cube.")
        .sum(Ink::Plain, format!("x = cos({lat}°) × cos({lon}°) = {}", shown(xyz.x)))
        .sum(Ink::Plain, format!("y = cos({lat}°) × sin({lon}°) = {}", shown(xyz.y)))
        .sum(Ink::Plain, format!("z = sin({lat}°) = {}", shown(xyz.z)));

    let (axis, sources) = FACES[usize::from(face)];
    let mut project = WorkingStep::new("Face").note(format!(
        "It points most along {axis}, so it lies on face {face}: faces 0 to 5 are +x, +y, +z, -x, \
         -y and -z. Dividing by that coordinate gives its place on the face, from -1 to 1."
    ));
    let mut warp = WorkingStep::new("Even out").note(
        "Equal steps on a face cover less ground towards its edges. A square root makes up for \
         most of that, and gives a place from 0 to 1.",
    );
    let mut count = WorkingStep::new("Column and row")
        .note(format!("At this level a face has {0} × {0} cells.", 1_u32 << level));
    let names = [(Ink::X, ['u', 's', 'i'], i), (Ink::Y, ['v', 't', 'j'], j)];
    for ((sign, source), (ink, [flat_name, even_name, name], index)) in
        sources.into_iter().zip(names)
    {
        let (flat, minus) =
            (sign * xyz[source] / xyz[usize::from(face % 3)], if sign < 0.0 { "-" } else { "" });
        let fraction = format!("{minus}{} / {}", ['x', 'y', 'z'][source], &axis[1..]);
        project = project.sum(ink, format!("{flat_name} = {fraction} = {}", shown(flat)));
        let half_root = (1.0 + 3.0 * flat.abs()).sqrt() / 2.0;
        let (even, start) = if flat < 0.0 { (1.0 - half_root, "1 − ") } else { (half_root, "") };
        let formula = format!("{start}sqrt(1 + 3 × {}) / 2", shown(flat.abs()));
        warp = warp.sum(ink, format!("{even_name} = {formula} = {}", shown(even)));
        let side = f64::from(1_u32 << level);
        count = if (shown(even).parse().unwrap_or(even) * side).floor() == f64::from(index) {
            count.sum(ink, format!("{name} = floor({} × {side}) = {index}", shown(even)))
        } else {
            let rule =
                format!("the point is on a border, or within rounding of it: {name} is {index}.");
            count.with([Line::Rule(rule)])
        };
    }
    vec![direction, project, warp, count]
}

fn hilbert(level: u8, id: u64, is_from_point: bool) -> WorkingStep {
    let (face, i, j) = face_i_j(id);
    let indices = |step: WorkingStep| {
        step.sum(Ink::X, format!("i = {}₂ = {i}", binary(i, level)))
            .sum(Ink::Y, format!("j = {}₂ = {j}", binary(j, level)))
    };
    let start = WorkingStep::new("Hilbert curve").note(
        "At each level, a bit of i and a bit of j name a quarter. The curve visits the four in a \
         U, and the digit is the quarter's place in that order, from 0. The U turns in its first \
         and last quarters, so the order changes.",
    );
    let (mut step, mut lie) =
        (if is_from_point { indices(start) } else { start }, usize::from(face & 1));
    for at in 1..=level {
        let (place, bit) = (digit(id, at), |index: u32| index >> (level - at) & 1);
        step =
            step.sum(Ink::Plain, format!("{}{} in {}: digit {place}", bit(i), bit(j), ORDERS[lie]));
        lie ^= TURNS[usize::from(place)];
    }
    if is_from_point { step } else { indices(step) }
}

/// The digits, and their value: the cell's place along its face's curve.
fn position(level: u8, id: u64) -> String {
    let digits: String = (1..=level).map(|at| digit(id, at).to_string()).collect();
    format!("position = {digits:0>1}₄ = {}", position_value(level, id))
}

fn position_value(level: u8, id: u64) -> u64 {
    (id << 3 >> 3) >> (2 * (MAX_LEVEL - level) + 1)
}

fn pack(level: u8, id: u64) -> WorkingStep {
    let (face, zeros, position_value) = (id >> 61, id.trailing_zeros(), position_value(level, id));
    WorkingStep::new("Id")
        .sum(Ink::Plain, position(level, id))
        .note("Of 64 bits, three are the face and two a level the position. Then comes a 1, and zeros.")
        .sum(Ink::Plain, format!("id = {face} × 2^61 + (2 × {position_value} + 1) × 2^{zeros} = {id}"))
        .note("The token is the id in hexadecimal, without the zeros at its end.")
        .sum(Ink::Plain, format!("id = {id:016x}₁₆"))
        .sum(Ink::Answer, format!("s2 = {}", S2.id(level, id)))
}

fn unpack(level: u8, id: u64) -> WorkingStep {
    let bits = binary(id, 64);
    WorkingStep::new("Unpack")
        .note("Fill the token up to 16 digits with zeros, and write it in binary.")
        .sum(Ink::Plain, format!("{id:016x}₁₆ = {bits}₂"))
        .note("Three bits are the face. The last 1 ends the position, which has two bits a level.")
        .sum(Ink::Answer, format!("face = {}₂ = {}", &bits[..3], id >> 61))
        .sum(Ink::Answer, format!("level = 30 − {} / 2 = {level}", id.trailing_zeros()))
        .sum(Ink::Plain, position(level, id))
}

fn place(level: u8, id: u64) -> WorkingStep {
    let ((face, i, j), side) = (face_i_j(id), 1_u32 << level);
    let ([lon_deg, lat_deg], decimals) = (S2.center(level, id), 3 + side.ilog10() as usize);
    let middle = |name: char, index: u32| {
        let share = (f64::from(index) + 0.5) / f64::from(side);
        format!("{name} = ({index} + 0.5) / {side} = {}", rounded(share, decimals + 2))
    };
    WorkingStep::new("Centre")
        .sum(Ink::X, middle('s', i))
        .sum(Ink::Y, middle('t', j))
        .note(format!(
            "That is its place from 0 to 1 on face {face}, the {} side of the cube. Undo the square \
             root that evens out the cells, and follow the line to the middle of the Earth.",
            FACES[usize::from(face)].0
        ))
        .sum(Ink::Answer, format!("lat, lon = {lat_deg:.decimals$}, {lon_deg:.decimals$}"))
}
