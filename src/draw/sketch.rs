//! A scene's geometry and the tiles under it, cut down to what one view can show.

use std::collections::HashSet;
use std::sync::{Arc, OnceLock};

use glam::DVec2;

use super::{View, trace};
use crate::earth::Bounds;
use crate::earth::wgs84::EQUATOR_M;
use crate::grid::cover::Cover;
use crate::grid::{Cell, Grid, GridLevel};
use crate::input::geometry::doubt_about_box;
use crate::scene::FileGeometry;
use crate::tiling::cover::{Vertex, Window};

/// Vertices closer together than this are drawn as one, and so are points.
const DETAIL_PT: f64 = 0.5;
const POINT_GAP_PT: f64 = 4.0;
/// Towards the horizon, tiles this many rows from the middle of the picture are too small to see.
const MOST_ROWS_AWAY: u32 = 2000;
/// A level that takes more bands than this to count goes into the legend without its number.
const MOST_COUNTED_BANDS: u32 = 1_000_000;
/// The same for cells along the geometry's edges.
const MOST_COUNTED_EDGE_CELLS: f64 = 30_000.0;
/// Smaller cells, as towards the horizon, are left uncoloured.
const LEAST_CELL_PT: f64 = 3.0;

/// A scene's files and box, ready to be covered in one grid.
pub struct CoveredGeometry {
    pub read: Arc<FileGeometry>,
    pub cover_box: Option<Bounds>,
    pub cover: Cover,
    pub warnings: Vec<String>,
    /// For the legend, by level.
    counts: Vec<OnceLock<Option<u64>>>,
}

/// What to draw of a [`CoveredGeometry`]. Points are longitude and latitude.
#[derive(Debug)]
pub struct Sketch {
    pub level: GridLevel,
    /// Of the whole level, unless counting would take long.
    pub tile_count: Option<u64>,
    /// Runs of covered tiles.
    pub boxes: Vec<Bounds>,
    /// Covered cells of a grid that has no such runs.
    pub cells: Vec<Cell>,
    pub lines: Vec<Vec<[f64; 2]>>,
    pub points: Vec<[f64; 2]>,
}

impl CoveredGeometry {
    pub fn new(read: Arc<FileGeometry>, cover_box: Option<Bounds>, grid: Grid) -> Self {
        let cover = Cover::new(&read.with_box(cover_box), grid);
        let doubts =
            cover_box.and_then(doubt_about_box).into_iter().chain(cover.polar_cap_warning());
        let warnings = read.warnings.iter().cloned().chain(doubts).collect();
        let counts = (0..=*grid.levels().end()).map(|_| OnceLock::new()).collect();
        Self { read, cover_box, cover, warnings, counts }
    }

    /// Its size follows the picture's, however large the geometry is.
    pub fn sketch(&self, view: &View) -> Sketch {
        let (camera, level, visible) = (&view.camera, view.grid, view.visible_bounds());
        let point_m = camera.altitude_m / camera.focal_px * view.scale
            / camera.surface.stretch(camera.center.lat_deg());
        let point_deg = point_m / EQUATOR_M * 360.0;
        let is_in_sight = |from: DVec2, to: DVec2| {
            let ([west, south], [east, north]) = (from.min(to).into(), from.max(to).into());
            visible.iter().any(|part| part.touches(Bounds { west, south, east, north }))
        };

        let mut lines: Vec<Vec<[f64; 2]>> = Vec::new();
        let paths =
            self.read.geometry.paths().flat_map(|path| segments(path, DETAIL_PT * point_deg));
        let box_edges = self
            .cover_box
            .iter()
            .chain(&self.read.geometry.boxes)
            .flat_map(|&bounds| trace::edges(bounds));
        let box_edges = box_edges.flat_map(|edges| {
            edges.array_windows().map(|ends| ends.map(DVec2::from)).collect::<Vec<_>>()
        });
        for [from, to] in paths
            .chain(box_edges)
            .filter(|&[from, to]| from.distance(to) > 0.0 && is_in_sight(from, to))
        {
            match lines.last_mut().filter(|line| line.last() == Some(&from.into())) {
                Some(line) => line.push(to.into()),
                None => lines.push(vec![from.into(), to.into()]),
            }
        }

        let mut taken = HashSet::new();
        let points =
            self.read.geometry.points.iter().map(|point| DVec2::new(point.lon_deg, point.lat_deg));
        let points = points.filter(|&point| {
            is_in_sight(point, point)
                && taken.insert((point / (POINT_GAP_PT * point_deg)).floor().as_i64vec2())
        });

        let mut bands_left = 0..MOST_COUNTED_BANDS;
        let estimate = self.cover.estimate(level.level());
        let is_quick = estimate.is_none_or(|(_, on_edges)| on_edges < MOST_COUNTED_EDGE_CELLS);
        let count = || self.cover.count(level.level(), || is_quick && bands_left.next().is_some());
        let is_shown = |cell: Cell| view.may_show(cell, level, LEAST_CELL_PT);
        Sketch {
            level,
            cells: self.cover.cells_within(level.level(), &is_shown),
            tile_count: *self.counts[usize::from(level.level())].get_or_init(count),
            boxes: visible.iter().flat_map(|&part| self.covered_boxes(view, part)).collect(),
            points: points.map(Into::into).collect(),
            lines,
        }
    }

    fn covered_boxes(&self, view: &View, part: Bounds) -> Vec<Bounds> {
        let Some((lattice, sweep)) = view.grid.lattice().zip(self.cover.sweep()) else {
            return Vec::new();
        };
        let (columns, rows) = (
            lattice.columns_within(part.west, part.east),
            lattice.rows_within(part.south, part.north),
        );
        let middle_row = lattice.row_at(view.camera.center.lat_deg());
        let window = Window {
            columns: *columns.start()..columns.end() + 1,
            rows: middle_row.saturating_sub(MOST_ROWS_AWAY).max(*rows.start())
                ..(middle_row + MOST_ROWS_AWAY).min(rows.end() + 1),
        };
        let mut boxes = Vec::new();
        let Ok(()) = sweep.bands_within(lattice.level(), &window, |band| {
            boxes.extend(band.columns.iter().map(|span| Bounds {
                west: lattice.west_deg(span.start),
                south: lattice.south_deg(band.rows.start),
                east: lattice.west_deg(span.end),
                north: lattice.south_deg(band.rows.end).min(90.0),
            }));
            Ok::<(), std::convert::Infallible>(())
        });
        boxes
    }
}

/// A path's steps of at least `least_deg`, cut where they cross the antimeridian.
fn segments(path: &[Vertex], least_deg: f64) -> impl Iterator<Item = [DVec2; 2]> {
    let place = |vertex: Vertex, turn: i32| {
        DVec2::new(Vertex { turns: vertex.turns - turn, ..vertex }.unwrapped_deg(), vertex.lat_deg)
    };
    let mut last = path.first().copied();
    let steps = path.iter().enumerate().filter_map(move |(index, &to)| {
        let is_far = |from: &mut Vertex| {
            index + 1 == path.len() || place(*from, 0).distance(place(to, 0)) >= least_deg
        };
        let from = last.take_if(is_far)?;
        last = Some(to);
        Some((from, to))
    });
    steps.flat_map(move |(from, to)| {
        (from.turns.min(to.turns)..=from.turns.max(to.turns)).map(move |turn| {
            let (start, end) = (place(from, turn), place(to, turn));
            [start, end].map(|point| match point.x.clamp(-180.0, 180.0) {
                lon_deg if lon_deg == point.x => point,
                lon_deg => start.lerp(end, (lon_deg - start.x) / (end.x - start.x)),
            })
        })
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::tiling::cover::Geometry;

    fn path(points: &[[f64; 2]]) -> Vec<Vertex> {
        points.iter().map(|&[lon_deg, lat_deg]| Vertex::new(lon_deg, lat_deg).unwrap()).collect()
    }

    #[test]
    fn a_path_loses_its_small_steps_and_is_cut_at_the_antimeridian() {
        let path = path(&[[170.0, 0.0], [170.1, 0.0], [190.0, 10.0], [190.0, 10.1]]);
        let found: Vec<_> = segments(&path, 1.0).map(|ends| ends.map(<[f64; 2]>::from)).collect();
        let expected = [
            [[170.0, 0.0], [180.0, 5.0]],
            [[-180.0, 5.0], [-170.0, 10.0]],
            [[-170.0, 10.0], [-170.0, 10.1]],
        ];
        assert_eq!(found, expected);
    }

    #[test]
    fn the_box_round_geometry_takes_the_narrower_way() {
        let bounds = |lines: &[&[[f64; 2]]]| {
            let lines = lines.iter().map(|points| path(points)).collect();
            Geometry { lines, ..Geometry::default() }.bounds().unwrap().to_array()
        };
        let islands: [&[_]; 2] =
            [&[[177.0, -18.0], [180.0, -16.0]], &[[-180.0, -17.0], [-179.0, -16.0]]];
        assert_eq!(bounds(&islands), [177.0, -18.0, -179.0, -16.0]);
        assert_eq!(bounds(&[&[[-170.0, 0.0], [170.0, 1.0]]]), [-170.0, 0.0, 170.0, 1.0]);
    }
}
