//! A feature's drawing commands, and the shape that they make.

use super::wire::{Invalid, Reader, unzigzag};

/// In tile coordinates, which run from 0 to 1 east and south.
pub type Point = [f64; 2];

/// Holes are looked for by position only while that takes fewer steps than this.
const MAX_NESTING_STEPS: usize = 1_000_000;

/// In the order in which they are drawn.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Kind {
    Polygons,
    Lines,
    Points,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Shape {
    pub kind: Kind,
    /// Single points, lines, or closed rings. A polygon runs clockwise on the map, and is followed
    /// by its holes, which run the other way.
    pub parts: Vec<Vec<Point>>,
}

pub enum PenMove {
    Start([i64; 2]),
    Line([i64; 2]),
    Close,
}

#[inline]
pub fn walk(commands: &[u8], mut visit: impl FnMut(PenMove)) -> Result<(), Invalid> {
    let (mut reader, mut cursor, mut has_started) = (Reader(commands), [0_i64; 2], false);
    while !reader.0.is_empty() {
        let command = reader.varint()?;
        match command & 7 {
            2 | 7 if !has_started => return Err(Invalid("a line has no start")),
            verb @ (1 | 2) => {
                for _ in 0..command >> 3 {
                    for axis in &mut cursor {
                        let step = reader.varint().map_err(|_| Invalid("a shape is cut short"))?;
                        *axis = axis.wrapping_add(unzigzag(step));
                    }
                    has_started = true;
                    visit(if verb == 1 { PenMove::Start(cursor) } else { PenMove::Line(cursor) });
                }
            }
            7 => visit(PenMove::Close),
            _ => return Err(Invalid("a shape has an unknown command")),
        }
    }
    Ok(())
}

impl Shape {
    pub(super) fn read(
        kind: Kind,
        commands: &[u8],
        extent: f64,
        is_version_1: bool,
    ) -> Option<Self> {
        let place = |point: [i64; 2]| point.map(|units| units as f64 / extent);
        let mut parts: Vec<Vec<Point>> = Vec::new();
        walk(commands, |step| match (step, parts.last_mut()) {
            (PenMove::Line(point), Some(part)) if kind != Kind::Points => part.push(place(point)),
            (PenMove::Start(point) | PenMove::Line(point), _) => parts.push(vec![place(point)]),
            (PenMove::Close, Some(part)) => close(part),
            (PenMove::Close, None) => {}
        })
        .ok()?;
        match kind {
            Kind::Points => {}
            Kind::Lines => parts.retain(|line| line.len() > 1),
            Kind::Polygons => {
                parts.iter_mut().for_each(close);
                parts.retain(|ring| ring.len() > 3);
                orient(&mut parts, is_version_1);
            }
        }
        (!parts.is_empty()).then_some(Self { kind, parts })
    }

    /// Each polygon's ring with its holes.
    pub fn polygons(&self) -> impl Iterator<Item = &[Vec<Point>]> {
        self.parts.chunk_by(|_, next| area(next) < 0.0)
    }

    /// What polygons cover, in tiles.
    pub fn area(&self) -> f64 {
        self.parts.iter().map(|ring| area(ring)).sum()
    }

    /// How far a point is from it. Inside a polygon, that is zero.
    pub fn distance(&self, point: Point) -> f64 {
        let holds = |rings: &[Vec<Point>]| is_inside(point, rings);
        if self.kind == Kind::Polygons && self.polygons().any(holds) {
            return 0.0;
        }
        let segments = self
            .parts
            .iter()
            .flat_map(|part| part.iter().zip(part.iter().skip(1).chain(part.last())));
        let distance = |(&from, &to): (&Point, &Point)| {
            let [from, to, point] = [from, to, point].map(glam::DVec2::from);
            let along =
                (point - from).dot(to - from) / from.distance_squared(to).max(f64::MIN_POSITIVE);
            from.lerp(to, along.clamp(0.0, 1.0)).distance(point)
        };
        segments.map(distance).fold(f64::INFINITY, f64::min)
    }
}

fn close(ring: &mut Vec<Point>) {
    if ring.first() != ring.last() {
        ring.push(ring[0]);
    }
}

/// The first ring is a polygon whichever way it runs. Version 1 promises no more than that, so
/// there a ring inside the polygon before it is a hole too.
fn orient(rings: &mut [Vec<Point>], is_version_1: bool) {
    let is_backwards = rings.first().is_some_and(|ring| area(ring) < 0.0);
    let goes_by_position = is_version_1
        && rings.len().saturating_mul(rings.iter().map(Vec::len).sum()) < MAX_NESTING_STEPS;
    let mut outer = 0;
    for index in 0..rings.len() {
        let runs_as_hole = area(&rings[index]) < 0.0;
        let is_hole = if goes_by_position {
            // A hole may touch its polygon, and a neighbour may too, so a few corners vote.
            let corners = rings[index].iter().step_by(rings[index].len() / 3).take(3);
            corners.filter(|&&corner| is_inside(corner, &rings[outer..index])).count() > 1
                || runs_as_hole != is_backwards && is_within_box(&rings[index], &rings[outer])
        } else {
            runs_as_hole != is_backwards
        };
        if is_hole != runs_as_hole {
            rings[index].reverse();
        }
        if !is_hole {
            outer = index;
        }
    }
}

fn is_within_box(ring: &[Point], outer: &[Point]) -> bool {
    let limits = |ring: &[Point], axis: usize| {
        ring.iter().fold((f64::MAX, f64::MIN), |(least, most), point| {
            (least.min(point[axis]), most.max(point[axis]))
        })
    };
    [0, 1].into_iter().all(|axis| {
        let (own, other) = (limits(ring, axis), limits(outer, axis));
        other.0 <= own.0 && own.1 <= other.1
    })
}

fn area(ring: &[Point]) -> f64 {
    ring.windows(2).map(|ends| ends[0][0] * ends[1][1] - ends[1][0] * ends[0][1]).sum::<f64>() / 2.0
}

/// By the even-odd rule.
fn is_inside([x, y]: Point, rings: &[Vec<Point>]) -> bool {
    let crosses = |ends: &&[Point]| {
        let ([x0, y0], [x1, y1]) = (ends[0], ends[1]);
        (y0 > y) != (y1 > y) && x < x0 + (y - y0) / (y1 - y0) * (x1 - x0)
    };
    rings.iter().flat_map(|ring| ring.windows(2)).filter(crosses).count() % 2 == 1
}
