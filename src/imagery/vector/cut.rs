//! Cuts a vector tile's shapes to the tile itself, or to a finer one within it.

use crate::imagery::mvt::{Kind, Point, VectorTile};
use crate::tiling::Tile;

/// Shapes are kept this far past the tile, so that no pen shows where they were cut.
const MARGIN: f64 = 0.1;
const LIMITS: [f64; 2] = [-MARGIN, 1.0 + MARGIN];
/// An outline would swamp a polygon narrower than this share of a tile.
const LEAST_OUTLINED: f64 = 0.1;

pub type Path = Vec<[f32; 2]>;

/// One layer's shapes, in the coordinates of the tile that is drawn.
#[derive(Default)]
pub struct CutLayer {
    pub name: String,
    pub rings: Vec<Path>,
    /// The edges of the larger polygons, but for those along which the writer cut them.
    pub outlines: Vec<Path>,
    pub lines: Vec<Path>,
    pub points: Path,
}

/// `source` is the tile that `content` is of: `target` or an ancestor.
pub fn to_tile(
    content: &VectorTile,
    source: Tile,
    target: Tile,
    is_shown: &dyn Fn(&str) -> bool,
) -> Vec<CutLayer> {
    let scale = f64::from(1_u32 << (target.z() - source.z()));
    let corner = [target.x(), target.y()].map(|index| f64::from(index) % scale);
    let place = |&[x, y]: &Point| [x * scale - corner[0], y * scale - corner[1]];
    let mut layers = Vec::new();
    for layer in content.layers().filter(|layer| is_shown(&layer.name)) {
        let mut cut = CutLayer { name: layer.name.to_string(), ..CutLayer::default() };
        for shape in layer.features().filter_map(|feature| layer.shape(&feature)) {
            for part in &shape.parts {
                let [least, most] = corners(part).map(|corner| place(&corner));
                if most[0].min(most[1]) < LIMITS[0] || least[0].max(least[1]) > LIMITS[1] {
                    continue;
                }
                let points = part.iter().map(place);
                match shape.kind {
                    Kind::Points => cut.points.extend(points.map(narrow)),
                    Kind::Lines => add_line(&mut cut.lines, points),
                    Kind::Polygons => {
                        cut.rings.push(clip_ring(points.collect()));
                        if (most[0] - least[0]).min(most[1] - least[1]) > LEAST_OUTLINED {
                            for run in part.chunk_by(|from, to| !is_cut_edge(from, to)) {
                                add_line(&mut cut.outlines, run.iter().map(place));
                            }
                        }
                    }
                }
            }
        }
        layers.push(cut);
    }
    layers
}

/// Whether an edge runs along a side of its tile, or beside one in the buffer.
pub fn is_cut_edge(from: &Point, to: &Point) -> bool {
    (0..2).any(|axis| from[axis] == to[axis] && (from[axis] <= 0.0 || from[axis] >= 1.0))
}

fn corners(points: &[Point]) -> [Point; 2] {
    points.iter().fold([[f64::MAX; 2], [f64::MIN; 2]], |[least, most], &[x, y]| {
        [[least[0].min(x), least[1].min(y)], [most[0].max(x), most[1].max(y)]]
    })
}

fn narrow(point: Point) -> [f32; 2] {
    point.map(|share| share.clamp(LIMITS[0], LIMITS[1]) as f32)
}

fn is_kept(point: &Point) -> bool {
    point.iter().all(|share| (LIMITS[0]..=LIMITS[1]).contains(share))
}

/// The part of a segment that is on the tile's side of one limit.
fn clip_segment([from, to]: [Point; 2], axis: usize, limit: f64) -> Option<[Point; 2]> {
    let is_inside = |point: Point| (point[axis] - limit) * (0.5 - limit) >= 0.0;
    let crossing = || {
        let along = (limit - from[axis]) / (to[axis] - from[axis]);
        [0, 1].map(|at| if at == axis { limit } else { from[at] + (to[at] - from[at]) * along })
    };
    match (is_inside(from), is_inside(to)) {
        (true, true) => Some([from, to]),
        (true, false) => Some([from, crossing()]),
        (false, true) => Some([crossing(), to]),
        (false, false) => None,
    }
}

fn sides() -> impl Iterator<Item = (usize, f64)> {
    (0..2).flat_map(|axis| LIMITS.map(|limit| (axis, limit)))
}

fn clip_ring(mut ring: Vec<Point>) -> Path {
    if !ring.iter().all(is_kept) {
        for (axis, limit) in sides() {
            let edges = ring.iter().zip(ring.iter().cycle().skip(1));
            ring = edges
                .filter_map(|(&from, &to)| clip_segment([from, to], axis, limit))
                .flatten()
                .collect();
            ring.dedup();
        }
    }
    ring.into_iter().map(narrow).collect()
}

fn add_line(lines: &mut Vec<Path>, mut points: impl Iterator<Item = Point>) {
    let Some(mut last) = points.next() else { return };
    for point in points {
        let ends = [std::mem::replace(&mut last, point), point];
        let kept = sides().try_fold(ends, |ends, (axis, limit)| clip_segment(ends, axis, limit));
        let Some([from, to]) = kept.map(|ends| ends.map(narrow)) else { continue };
        match lines.last_mut().filter(|line| line.last() == Some(&from)) {
            Some(line) => line.push(to),
            None => lines.push(vec![from, to]),
        }
    }
}
