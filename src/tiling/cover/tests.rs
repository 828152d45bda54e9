//! Covers against a brute force that asks the geo crate about every tile.

use std::collections::BTreeSet;
use std::convert::Infallible;

use fastrand::Rng;
use geo::coordinate_position::CoordPos;
use geo::dimensions::Dimensions;
use geo::{BooleanOps, Intersects, Line, LineString, Polygon, Rect, Relate, Validation};

use super::*;
use crate::earth::{Bounds, LonLat};

/// Level, column and row.
type Cells = BTreeSet<(u8, u32, u32)>;

fn collect(cells: &mut Cells) -> impl FnMut(Band) -> Result<(), Infallible> {
    |band| {
        assert!(band.columns.array_windows().all(|[west, east]| west.end < east.start));
        band.try_for_each_tile(|tile| {
            let is_new = cells.insert((tile.z(), tile.cell().column, tile.cell().row));
            assert!(is_new && !tile.is_virtual(), "{tile} is repeated or virtual");
            Ok(())
        })
    }
}

fn covered(geometry: &Geometry, lattice: Lattice) -> Cells {
    let mut cells = Cells::new();
    let Ok(()) = Cover::new(geometry, lattice.scheme()).bands(lattice.level(), collect(&mut cells));
    cells
}

fn path(points: &[[f64; 2]]) -> Vec<Vertex> {
    points.iter().map(|&[lon, lat]| Vertex::new(lon, lat).unwrap()).collect()
}

fn line(points: &[[f64; 2]]) -> Geometry {
    Geometry { lines: vec![path(points)], ..Geometry::default() }
}

fn polygon_by(way: Way, rings: &[&[[f64; 2]]]) -> Geometry {
    let closed = |ring: &&[[f64; 2]]| {
        let mut ring = path(&[ring, &ring[..1]].concat());
        way.apply(&mut ring);
        ring
    };
    Geometry { polygons: vec![rings.iter().map(closed).collect()], ..Geometry::default() }
}

fn polygon(rings: &[&[[f64; 2]]]) -> Geometry {
    polygon_by(Way::AsWritten, rings)
}

fn boxed([west, south, east, north]: [f64; 4]) -> Geometry {
    Geometry::from_box(Bounds { west, south, east, north })
}

/// A few tiles of a random scheme and level, and random points on them.
struct Patch {
    lattice: Lattice,
    window: Window,
    rng: Rng,
}

impl Patch {
    fn new(seed: u64) -> Self {
        let mut rng = Rng::with_seed(seed);
        let scheme = *rng.choice(Scheme::ALL).unwrap();
        let lattice = scheme.lattice(if rng.bool() { rng.u8(0..5) } else { rng.u8(0..=30) });
        let mut span = |count: u32| {
            let start = rng.u32(0..=count - count.min(7));
            start..start + count.min(7)
        };
        let window = Window { columns: span(lattice.columns()), rows: span(lattice.rows()) };
        Self { lattice, window, rng }
    }

    /// Often on a tile's edge or corner, or one float off it.
    fn point(&mut self) -> [f64; 2] {
        let lattice = self.lattice;
        let mut pick = |span: &IndexRange, edge: &dyn Fn(u32) -> f64| {
            let (low, high) = (edge(span.start), edge(span.end));
            let on_edge = edge(self.rng.u32(span.start..=span.end));
            match self.rng.u8(0..8) {
                0..4 => on_edge,
                // geo's own arithmetic underflows next to zero.
                4 if on_edge != 0.0 => on_edge.next_up(),
                5 if on_edge != 0.0 => on_edge.next_down(),
                _ => low + (high - low) * self.rng.f64(),
            }
            .clamp(low, high)
        };
        let lon_deg = pick(&self.window.columns, &|column| lattice.west_deg(column));
        [lon_deg, pick(&self.window.rows, &|row| lattice.south_deg(row).min(90.0))]
    }

    fn points(&mut self, counts: Range<usize>) -> Vec<[f64; 2]> {
        (0..self.rng.usize(counts)).map(|_| self.point()).collect()
    }

    fn cells_where(&self, is_covered: impl Fn(Slot, Bounds) -> bool) -> Cells {
        let columns = self.window.columns.clone();
        let cells = columns
            .flat_map(|column| self.window.rows.clone().map(move |row| Slot { column, row }));
        (cells.filter(|&cell| is_covered(cell, self.lattice.bounds(cell))))
            .map(|cell| (self.lattice.level(), cell.column, cell.row))
            .collect()
    }
}

fn rect(bounds: Bounds) -> Rect {
    Rect::new((bounds.west, bounds.south), (bounds.east, bounds.north))
}

/// Whether a segment passes through a box's interior: neither an axis nor its own line parts them.
fn enters(segment: Line, bounds: Bounds) -> bool {
    use geo::kernels::{Kernel, Orientation, RobustKernel};
    let (a, b) = (segment.start, segment.end);
    let sides = rect(bounds).to_lines().map(|side| RobustKernel::orient2d(a, b, side.start));
    (a.x.max(b.x) > bounds.west && a.x.min(b.x) < bounds.east)
        && (a.y.max(b.y) > bounds.south && a.y.min(b.y) < bounds.north)
        && sides.contains(&Orientation::Clockwise)
        && sides.contains(&Orientation::CounterClockwise)
}

#[test]
fn polygons_with_holes_cover_the_tiles_that_share_their_interior() {
    let (mut tried, mut with_hole) = (0, 0);
    for seed in 0..6000 {
        let mut patch = Patch::new(seed);
        let outer = patch.points(3..7);
        let shape = |holes: &[Vec<[f64; 2]>]| {
            Polygon::new(
                outer.clone().into(),
                holes.iter().cloned().map(LineString::from).collect(),
            )
        };
        let has_area = |ring: &[[f64; 2]]| {
            ring.iter().any(|&next| pieces::orientation(ring[0], ring[1], next) != 0.0)
        };
        if !shape(&[]).is_valid() || !has_area(&outer) {
            continue;
        }
        let solid = shape(&[]);
        let is_inside = |hole: &Vec<[f64; 2]>| {
            let ring = Polygon::new(hole.clone().into(), Vec::new());
            has_area(hole)
                && solid.intersects(&geo::Coord::from(hole[0]))
                && !solid.exterior().intersects(ring.exterior())
        };
        let holes: Vec<_> =
            (0..20).map(|_| patch.points(3..4)).find(is_inside).into_iter().collect();
        let shape = shape(&holes);
        let expected = patch.cells_where(|_, bounds| {
            let mut edges = shape.rings().flat_map(LineString::lines);
            edges.any(|edge| enters(edge, bounds)) || shape.intersects(&rect(bounds).center())
        });
        let rings: Vec<&[[f64; 2]]> =
            [&outer].into_iter().chain(&holes).map(Vec::as_slice).collect();
        assert_eq!(covered(&polygon(&rings), patch.lattice), expected, "seed {seed}");
        (tried, with_hole) = (tried + 1, with_hole + holes.len());
    }
    assert!(tried > 2000 && with_hole > 100, "{tried} polygons, {with_hole} with a hole");
}

#[test]
fn triangles_cover_what_the_intersection_matrix_says() {
    for seed in 0..300 {
        let mut patch = Patch::new(seed);
        let [west, south] = patch.point();
        // Whole degrees, since geo rounds the crossings that it computes.
        let mut corner =
            || [west, south].map(|deg| (deg * 0.3).round() + f64::from(patch.rng.i8(-50..50)));
        let corners = [corner(), corner(), corner()];
        let shape = Polygon::new(corners.to_vec().into(), Vec::new());
        patch.lattice = patch.lattice.scheme().lattice(3);
        patch.window =
            Window { columns: 0..patch.lattice.columns(), rows: 0..patch.lattice.rows() };
        let expected = patch.cells_where(|_, bounds| {
            shape.relate(&rect(bounds)).get(CoordPos::Inside, CoordPos::Inside) != Dimensions::Empty
        });
        assert_eq!(covered(&polygon(&[&corners]), patch.lattice), expected, "seed {seed}");
    }
}

#[test]
fn lines_cover_the_tiles_that_own_any_of_their_points() {
    for seed in 0..3000 {
        let mut patch = Patch::new(seed);
        let (points, lattice) = (patch.points(2..5), patch.lattice);
        let segments: Vec<Line> = LineString::from(points.clone()).lines().collect();
        // A segment that stays out of a tile's interior meets it only at an end or along an edge,
        // which begins at an end or a corner.
        let mut expected =
            patch.cells_where(|_, bounds| segments.iter().any(|&line| enters(line, bounds)));
        let mut own = |lon, lat| {
            let cell = lattice.cell_at(LonLat::new(lon, lat).unwrap());
            expected.insert((lattice.level(), cell.column, cell.row));
        };
        points.iter().for_each(|&[lon, lat]| own(lon, lat));
        for column in patch.window.columns.start..=patch.window.columns.end {
            for row in patch.window.rows.start..=patch.window.rows.end {
                let corner = geo::coord! { x: lattice.west_deg(column), y: lattice.south_deg(row) };
                for segment in segments.iter().filter(|segment| segment.intersects(&corner)) {
                    own(corner.x, corner.y);
                    for end in [segment.start, segment.end] {
                        if end.y == corner.y && end.x != corner.x {
                            own(
                                if end.x < corner.x { corner.x.next_down() } else { corner.x },
                                end.y,
                            );
                        } else if end.x == corner.x && end.y != corner.y {
                            own(
                                end.x,
                                if end.y < corner.y {
                                    corner.y.next_down()
                                } else {
                                    corner.y.next_up()
                                },
                            );
                        }
                    }
                }
            }
        }
        assert_eq!(covered(&line(&points), lattice), expected, "seed {seed}: {points:?}");
    }
}

#[test]
fn a_point_covers_its_own_tile_and_a_tile_covers_itself() {
    for seed in 0..2000 {
        let mut patch = Patch::new(seed);
        let ([lon, lat], lattice) = (patch.point(), patch.lattice);
        let cell = lattice.cell_at(LonLat::new(lon, lat).unwrap());
        let expected = Cells::from([(lattice.level(), cell.column, cell.row)]);
        assert_eq!(covered(&line(&[[lon, lat]]), lattice), expected, "seed {seed}");
        assert_eq!(covered(&boxed([lon, lat, lon, lat]), lattice), expected, "seed {seed}");
        let bounds = lattice.bounds(cell).on_earth();
        assert_eq!(covered(&Geometry::from_box(bounds), lattice), expected, "seed {seed}");
    }
}

#[test]
fn the_float_next_to_zero_decides_which_side_of_a_corner_a_line_passes() {
    let lattice = Scheme::HERE.lattice(2);
    let across = line(&[[-1e-323, 1.0], [5e-324, -1.0]]);
    assert_eq!(covered(&across, lattice), [(2, 1, 0), (2, 1, 1), (2, 2, 0)].into());
}

/// Overlapping parts of every kind, some of them crossing themselves.
fn jumble(patch: &mut Patch) -> Geometry {
    let [a, b] = [patch.point(), patch.point()];
    Geometry {
        points: path(&patch.points(0..3)),
        boxes: boxed([a[0].min(b[0]), a[1].min(b[1]), a[0].max(b[0]), a[1].max(b[1])]).boxes,
        lines: line(&patch.points(2..4)).lines,
        polygons: [0; 2].iter().flat_map(|_| polygon(&[&patch.points(3..6)]).polygons).collect(),
    }
}

#[test]
fn a_cover_is_the_union_of_its_parts_and_a_window_only_cuts_it() {
    for seed in 0..500 {
        let mut patch = Patch::new(seed);
        let geometry = jumble(&mut patch);
        let lattice = patch.lattice.scheme().lattice(patch.lattice.level() + 1);
        let mut parts: Vec<Geometry> = (geometry.polygons.iter())
            .map(|rings| Geometry { polygons: vec![rings.clone()], ..Geometry::default() })
            .collect();
        parts.push(Geometry { boxes: geometry.boxes.clone(), ..Geometry::default() });
        parts.push(Geometry { polygons: Vec::new(), boxes: Vec::new(), ..geometry.clone() });
        let mut whole = covered(&geometry, lattice);
        assert_eq!(whole, parts.iter().flat_map(|part| covered(part, lattice)).collect(), "{seed}");

        let &(_, column, row) = patch.rng.choice(&whole).unwrap();
        let window = Window { columns: column..column + 4, rows: row.saturating_sub(3)..row + 1 };
        let mut cut = Cells::new();
        let cover = Cover::new(&geometry, lattice.scheme());
        let Ok(()) = cover.bands_within(lattice.level(), &window, collect(&mut cut));
        whole.retain(|(_, column, row)| {
            window.columns.contains(column) && window.rows.contains(row)
        });
        assert_eq!(cut, whole, "seed {seed}");
    }
}

#[test]
fn compaction_merges_exactly_the_full_sets_of_siblings() {
    for seed in 0..500 {
        let mut patch = Patch::new(seed);
        let (geometry, scheme) = (jumble(&mut patch), patch.lattice.scheme());
        let finest = scheme.max_level().min(patch.lattice.level() + patch.rng.u8(0..3));
        let coarsest = patch.rng.u8(0..=finest);
        let key = |tile: Tile| (tile.z(), tile.cell().column, tile.cell().row);
        let mut expected = covered(&geometry, scheme.lattice(finest));
        for level in (coarsest + 1..=finest).rev() {
            for (_, column, row) in expected.clone().into_iter().filter(|cell| cell.0 == level) {
                let parent = scheme.lattice(level).tile(Slot { column, row }).parent().unwrap();
                let siblings: Cells = parent.children().into_iter().map(key).collect();
                if siblings.is_subset(&expected) {
                    siblings.iter().for_each(|sibling| assert!(expected.remove(sibling)));
                    expected.insert(key(parent));
                }
            }
        }
        let mut compact = Cells::new();
        let Ok(()) =
            Cover::new(&geometry, scheme).levels(coarsest..=finest, true, collect(&mut compact));
        assert_eq!(compact, expected, "seed {seed}");
    }
}

#[test]
fn a_polygon_of_no_area_is_its_outline_and_a_spike_is_nothing() {
    let lattice = Scheme::XYZ.lattice(4);
    let bent = [[0.0, 0.0], [45.0, 0.0], [45.0, 50.0]];
    let out_and_back = [bent[0], bent[1], bent[2], bent[1]];
    assert_eq!(covered(&polygon(&[&out_and_back]), lattice), covered(&line(&bent), lattice));
    let outline = line(&[bent[0], bent[1], bent[2], bent[0]]);
    assert_eq!(covered(&polygon(&[&bent, &bent]), lattice), covered(&outline, lattice));
    let spiked = [bent[0], bent[1], bent[2], [100.0, 60.0], bent[2]];
    assert_eq!(covered(&polygon(&[&spiked]), lattice), covered(&polygon(&[&bent]), lattice));
}

#[test]
fn both_halves_of_a_bow_tie_are_inside() {
    let lattice = Scheme::HERE.lattice(6);
    let tie = polygon(&[&[[-60.0, -40.0], [60.0, 40.0], [60.0, -40.0], [-60.0, 40.0]]]);
    let half = |lon| covered(&polygon(&[&[[lon, -40.0], [0.0, 0.0], [lon, 40.0]]]), lattice);
    assert_eq!(covered(&tie, lattice), &half(-60.0) | &half(60.0));
}

#[test]
fn a_shape_over_the_antimeridian_is_the_same_shape_half_a_turn_away() {
    let outer = [[-31.0, -20.0], [0.0, -33.0], [25.0, -7.0], [33.0, 41.0], [-12.0, 30.0]];
    let hole = [[14.0, 18.0], [-13.0, 12.0], [3.0, -19.0]];
    for &scheme in Scheme::ALL {
        let lattice = scheme.lattice(6);
        let expected: Cells = (covered(&polygon(&[&outer, &hole]), lattice).into_iter())
            .map(|(level, column, row)| (level, column ^ (lattice.columns() / 2), row))
            .collect();
        let past = |[lon, lat]: [f64; 2]| [lon + 180.0, lat];
        let wrapped = |[lon, lat]: [f64; 2]| [lon - 180_f64.copysign(lon), lat];
        assert_eq!(covered(&polygon(&[&outer.map(past), &hole.map(past)]), lattice), expected);
        let short = polygon_by(Way::Short, &[&outer.map(wrapped), &hole.map(wrapped)]);
        assert_eq!(covered(&short, lattice), expected);
    }
}

#[test]
fn the_short_way_closes_a_ring_at_its_pole_and_leaves_the_whole_world_whole() {
    let lattice = Scheme::CRS84.lattice(4);
    let ring = |lat| [[10.0, lat], [130.0, lat], [-110.0, lat]];
    let short = |rings: &[&[[f64; 2]]]| covered(&polygon_by(Way::Short, rings), lattice);
    let band = |south, north| covered(&boxed([-180.0, south, 180.0, north]), lattice);
    assert_eq!(short(&[&ring(50.0)]), band(50.0, 90.0));
    assert_eq!(
        short(&[&ring(-10.0), &ring(-60.0).map(|[lon, lat]| [-lon, lat])]),
        band(-60.0, -10.0)
    );
    let world = [[-180.0, -90.0], [180.0, -90.0], [180.0, 90.0], [-180.0, 90.0]];
    assert_eq!(short(&[&world]), band(-90.0, 90.0));
    assert_eq!(
        covered(&polygon(&[&world.map(|[lon, lat]| [lon * 1.2, lat])]), lattice),
        band(-90.0, 90.0)
    );
}

#[test]
fn only_what_lies_wholly_in_a_polar_cap_or_has_no_area_is_clamped() {
    let lattice = Scheme::XYZ.lattice(2);
    let is_clamped = |geometry| Cover::new(geometry, Scheme::XYZ).polar_cap_warning().is_some();
    let in_cap = polygon(&[&[[0.0, 86.0], [90.0, 86.0], [10.0, 89.0]]]);
    let along_cap = line(&[[-100.0, -89.0], [10.0, -86.0]]);
    let leaning_in =
        polygon(&[&[[10.0, 80.0], [20.0, 80.0], [20.0, 87.0], [170.0, 88.0], [10.0, 89.0]]]);
    assert_eq!(covered(&in_cap, lattice), [(2, 2, 3)].into());
    assert_eq!(covered(&along_cap, lattice), [(2, 0, 0), (2, 1, 0), (2, 2, 0)].into());
    assert_eq!(covered(&leaning_in, lattice), [(2, 2, 3)].into());
    assert_eq!([&in_cap, &along_cap, &leaning_in].map(is_clamped), [true, true, false]);
}

#[test]
fn an_upright_shape_takes_a_few_bands_at_any_level_and_an_error_stops_the_sweep() {
    let square = polygon(&[&[[0.0, 0.0], [90.0, 0.0], [90.0, 45.0], [0.0, 45.0]]]);
    for geometry in [square, boxed([0.0, 0.0, 90.0, 45.0])] {
        let mut count = 0;
        let mut allowed = 0..4;
        let outcome = Cover::new(&geometry, Scheme::HERE).bands(30, |band| {
            count += band.count();
            allowed.next().map(drop).ok_or("too many bands")
        });
        assert_eq!((outcome, count), (Ok(()), 1 << (28 + 27)));
    }
    let diagonal = Cover::new(&line(&[[0.0, 0.0], [80.0, 80.0]]), Scheme::XYZ);
    assert_eq!(diagonal.bands(30, |_| Err("cancelled")), Err("cancelled"));
}
