//! One picture's camera, and what follows from it: levels, lift and what is in sight.

use std::sync::OnceLock;

use glam::{DVec2, Vec2};

use super::appearance::Appearance;
use super::room::Room;
use super::style::{Colour, Style};
use crate::earth::{Bounds, LonLat, Projection};
use crate::grid::{Cell, Grid, GridLevel};
use crate::scene::flight::ease;
use crate::scene::{Background, Camera, GridColour, Overlay, Scene, Zoom};

/// The heights of boundaries and labels, seen from orbit.
const LINE_LIFT_M: f64 = 50e3;
const LABEL_LIFT_M: f64 = 30e3;
/// Between these altitudes of the camera, lines and labels rise from the ground to full height.
const LIFT_ALTITUDES_M: [f64; 2] = [1e6, 1e7];
/// A level whose tiles are all smaller than this gives way to an ancestor.
const LEAST_TILE_PT: f64 = 6.0;
/// The same for tiles with values, which are filled one by one.
const LEAST_VALUE_TILE_PT: f64 = 8.0;
/// The same for cells, which are traced one by one.
const LEAST_CELL_PT: f64 = 9.0;
/// That ancestor's tiles are at least this large, so that a grid that was not asked for stays in
/// the background. Where data colours the tiles, the finest that can be seen says more.
const LEAST_STAND_IN_PT: f64 = 44.0;
/// Cells' levels lie further apart, so that size would often leave only a handful.
const LEAST_CELL_STAND_IN_PT: f64 = 22.0;
/// Between these spans of the picture, the satellite image gives way to the map.
const MAP_SPANS_M: [f64; 2] = [4.6e6, 1.9e6];
/// The size of tile that `--zoom auto` aims for.
const AUTO_TILE_PT: f64 = 256.0;

/// A scene as seen in a picture of one size. A point (`_pt`) is `scale` pixels.
#[derive(Clone, Debug)]
pub struct View {
    pub scene: Scene,
    pub camera: Camera,
    pub style: &'static Style,
    pub scale: f64,
    /// The level that the scene asks for.
    pub asked_level: u8,
    /// The grid that is drawn: the level asked for, or its finest ancestor that can be seen.
    pub grid: GridLevel,
    /// The second grid, as drawn.
    pub compared: Option<GridLevel>,
    /// How much of the ground's colour is the built-in map's, from 0 to 1.
    pub map_share: f64,
    pub line_lift_m: f64,
    pub label_lift_m: f64,
    /// In the window, a level that is giving way to the drawn one, and how much of it is left.
    pub fading: Option<(u8, f32)>,
    visible_bounds: OnceLock<Vec<Bounds>>,
}

impl View {
    /// The picture is the scene's size times its scale.
    pub fn new(scene: Scene) -> Self {
        let scale = scene.scale;
        let camera = Camera::new(&scene, scene.size_px());
        let probes = probes(&camera);
        let visible = |asked: GridLevel| {
            let (grid, level) = (asked.grid(), asked.level());
            let finest = |least_pt: f64| {
                let levels = (*grid.levels().start()..=level).rev().map(|level| grid.at(level));
                let is_seen = |&level: &GridLevel| {
                    probes.iter().any(|&at| cell_px(&scene, &camera, level, at) >= least_pt * scale)
                };
                levels.into_iter().find(is_seen).unwrap_or(grid.at(0))
            };
            let has_data = scene.has_geometry() || scene.is_coloured();
            let (least_pt, least_stand_in_pt) = match grid.scheme() {
                Some(_) if scene.has_values() => (LEAST_VALUE_TILE_PT, LEAST_STAND_IN_PT),
                Some(_) => (LEAST_TILE_PT, LEAST_STAND_IN_PT),
                None => (LEAST_CELL_PT, LEAST_CELL_STAND_IN_PT),
            };
            match finest(least_pt) {
                finest if finest == asked || has_data => finest,
                _ => finest(least_stand_in_pt),
            }
        };
        let asked_level = match scene.zoom {
            Zoom::Level(level) => level,
            Zoom::Auto => level_of_size(&scene, &camera, AUTO_TILE_PT * scale),
        };
        let grid = visible(scene.grid.at(asked_level));
        let compared =
            scene.compare.map(|compare| visible(compare.beside(grid, camera.center.lat_deg())));
        let [low_m, high_m] = LIFT_ALTITUDES_M;
        let lift = ease((camera.altitude_m / low_m).max(1.0).ln() / (high_m / low_m).ln())
            * (1.0 - scene.flat);
        let mut view = Self {
            map_share: 0.0,
            style: Style::of(scene.theme),
            line_lift_m: LINE_LIFT_M * lift,
            label_lift_m: LABEL_LIFT_M * lift,
            scene,
            camera,
            scale,
            asked_level,
            grid,
            compared,
            fading: None,
            visible_bounds: OnceLock::new(),
        };
        // The mistake that the rows by latitude show is one of imagery.
        if view.scene.has_imagery() && !view.scene.shown.contains(&Overlay::LatitudeRows) {
            let share = view.map_detail();
            view.map_share = if view.scene.has_own_imagery() { share.round() } else { share };
        }
        view
    }

    /// The ground size of a point in the middle of the picture.
    pub fn point_m(&self) -> f64 {
        self.camera.metres_per_pixel(self.camera.center) * self.scale
    }

    /// The ground across the shorter side of the picture, at the scale of its middle.
    pub fn span_m(&self) -> f64 {
        self.point_m() * self.camera.size_px.min_element() / self.scale
    }

    /// How far the built-in map has come in: 0 from orbit, and 1 from about 3,500 km down.
    pub fn map_detail(&self) -> f64 {
        let [far_m, near_m] = MAP_SPANS_M;
        let share = ease((far_m / self.span_m()).ln() / (far_m / near_m).ln());
        if self.scene.uses_builtin(Overlay::Map) { share } else { 0.0 }
    }

    /// The colours that the tiles take in turn.
    pub fn grid_palette(&self) -> [Colour; 8] {
        match self.scene.grid_colour {
            GridColour::Checker => self.style.palette,
            GridColour::One([red, green, blue]) => [Colour([red, green, blue, 255]); 8],
        }
    }

    pub fn picture(&self) -> Room {
        Room { min_px: Vec2::ZERO, max_px: self.camera.size_px.as_vec2() }
    }

    /// The ground in the picture's corners, unless the limb or the map's edge is in sight.
    pub fn ground_corners(&self) -> Option<[LonLat; 4]> {
        let shares = [DVec2::ZERO, DVec2::X, DVec2::ONE, DVec2::Y];
        let [first, second, third, fourth] =
            shares.map(|share| self.camera.ground_at(share * self.camera.size_px));
        Some([first?, second?, third?, fourth?])
    }

    /// Whether the picture lies wholly within one tile, and so shows no boundary.
    pub fn is_inside_one_tile(&self) -> bool {
        let middle = self.grid.cell_at(self.camera.center);
        self.ground_corners().is_some_and(|corners| {
            corners.iter().all(|&corner| self.grid.cell_at(corner) == middle)
        })
    }

    /// The level that `--zoom auto` would show.
    pub fn fitting_level(&self) -> u8 {
        self.level_of_size(AUTO_TILE_PT)
    }

    /// The pixel of a point that faces the camera, and the cosine of the angle from which it is
    /// seen, as a share of that in the middle of the picture.
    pub fn sight(&self, point_deg: [f64; 2], lift_m: f64) -> Option<(Vec2, f64)> {
        let spot = self.camera.surface.spot(point_deg, lift_m);
        let seen = self.camera.see(spot);
        let cosine = seen.w / spot.position_m.distance(self.camera.eye_m);
        let facing = cosine / self.scene.pose.tilt_deg.to_radians().cos();
        (seen.z > 0.0 && seen.w > 0.0).then(|| (self.camera.pixel(seen).as_vec2(), facing))
    }

    /// What lies behind the globe.
    pub fn background(&self) -> Colour {
        match self.scene.background {
            None => self.style.background,
            Some(Background::Colour([red, green, blue])) => Colour([red, green, blue, 255]),
            Some(Background::Transparent) => Colour([0; 4]),
        }
    }

    /// Pixels from points.
    pub fn px(&self, points: f64) -> f32 {
        (points * self.scale) as f32
    }

    /// The height on screen of a level's tiles in the middle of the picture.
    pub fn tile_pt(&self, level: impl Into<GridLevel>) -> f64 {
        cell_px(&self.scene, &self.camera, level.into(), self.camera.center) / self.scale
    }

    /// The level for geometry that has just been framed.
    pub fn level_for_cover(&self) -> u8 {
        const TILE_PT: f64 = 48.0;
        self.level_of_size(TILE_PT)
    }

    /// The level whose tiles are nearest to a height on screen, in the middle of the picture.
    pub fn level_of_size(&self, tile_pt: f64) -> u8 {
        level_of_size(&self.scene, &self.camera, tile_pt * self.scale)
    }

    /// The height on screen of a level's tiles where they are largest.
    pub fn largest_tile_pt(&self, level: impl Into<GridLevel>) -> f64 {
        let level = level.into();
        let size_px = |point| cell_px(&self.scene, &self.camera, level, point);
        probes(&self.camera).into_iter().map(size_px).fold(0.0, f64::max) / self.scale
    }

    /// The usual size of a level's cells at a latitude, in metres of the surface as it is drawn.
    pub fn drawn_size_m(&self, level: GridLevel, lat_deg: f64) -> f64 {
        size_m(&self.scene, level, lat_deg) * self.camera.surface.stretch(lat_deg)
    }

    /// The drawn tile or cell under a pixel.
    pub fn cell_at(&self, pixel: DVec2) -> Option<Cell> {
        let point =
            self.camera.ground_at(pixel).filter(|&point| !self.scene.grid.in_polar_cap(point))?;
        Some(self.grid.cell_at(point))
    }

    /// A box as a parallelogram on screen: its sides going east and north. `None` if part of it
    /// is behind the camera.
    pub fn sides_pt(&self, bounds: Bounds) -> Option<[DVec2; 2]> {
        let corners = Appearance::of_box(&self.camera, bounds.on_earth(), self.line_lift_m).corners;
        let [south_west, south_east, north_east, north_west] =
            corners.map(|seen| self.camera.pixel(seen) / self.scale);
        let across = (south_east - south_west).midpoint(north_east - north_west);
        let along = (north_west - south_west).midpoint(north_east - south_east);
        corners.iter().all(|seen| seen.z > 0.0).then_some([across, along])
    }

    /// Boxes that together hold all the ground in sight: one for each half of the world that
    /// shows, or a single one where they join. None crosses the antimeridian.
    pub fn visible_bounds(&self) -> &[Bounds] {
        self.visible_bounds.get_or_init(|| self.find_visible_bounds())
    }

    fn find_visible_bounds(&self) -> Vec<Bounds> {
        let half = |west: f64| {
            let mut pending = vec![Bounds { west, east: west + 180.0, ..Bounds::WORLD }];
            let mut hull: Option<Bounds> = None;
            while let Some(part) = pending.pop() {
                let appearance = Appearance::of_box(&self.camera, part, self.line_lift_m);
                let is_large = part.width_deg().max(part.north - part.south) > 45.0;
                if (!appearance.is_visible && !is_large)
                    || hull.is_some_and(|hull| hull.hull(part) == hull)
                {
                    continue;
                }
                if is_large
                    || appearance.size_px.max_element() > self.camera.size_px.max_element() / 6.0
                {
                    pending.extend(appearance.halves(part));
                } else {
                    hull = Some(hull.map_or(part, |hull| hull.hull(part)));
                }
            }
            hull
        };
        match (half(-180.0), half(0.0)) {
            (Some(west), Some(east)) if west.east == east.west => vec![west.hull(east)],
            (west, east) => west.into_iter().chain(east).collect(),
        }
    }
}

/// The latitude at which a grid's cells have the size that they are drawn with at this one.
fn sizing_lat_deg(scene: &Scene, grid: Grid, lat_deg: f64) -> f64 {
    // On a flat map of degrees, cells no longer narrow towards the poles.
    let is_widened = grid.scheme().is_none() && scene.grid.projection() == Projection::Degrees;
    if is_widened { lat_deg * (1.0 - scene.flat) } else { lat_deg }
}

fn size_m(scene: &Scene, level: GridLevel, lat_deg: f64) -> f64 {
    level.size_m(sizing_lat_deg(scene, level.grid(), lat_deg))
}

/// The height on screen of a level's tiles at a point, seen face on.
fn cell_px(scene: &Scene, camera: &Camera, level: GridLevel, point: LonLat) -> f64 {
    size_m(scene, level, point.lat_deg()) / camera.metres_per_pixel(point)
}

fn level_of_size(scene: &Scene, camera: &Camera, wanted_px: f64) -> u8 {
    let lat_deg = sizing_lat_deg(scene, scene.grid, camera.center.lat_deg());
    scene.grid.level_for_width(wanted_px * camera.metres_per_pixel(camera.center), lat_deg)
}

/// A few points of the ground across the picture, its middle first.
fn probes(camera: &Camera) -> Vec<LonLat> {
    let share = |step: u8| (f64::from(step) + 0.5) / 7.0;
    let spread = (0..49).filter_map(|index| {
        camera.ground_at(camera.size_px * DVec2::new(share(index % 7), share(index / 7)))
    });
    std::iter::once(camera.center).chain(spread).collect()
}
