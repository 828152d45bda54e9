//! The locator: a small map of the surroundings, north up, with the view marked.

use glam::{DVec2, DVec3, Vec2};

use super::sheet::Sheet;
use crate::draw::room::Room;
use crate::draw::shape::{Anchor, Paths, Shape};
use crate::draw::{View, font, scanline};
use crate::earth::wgs84::SEMI_MAJOR_M;
use crate::earth::{Bounds, LonLat};
use crate::grid::sphere;
use crate::imagery::basemap::{self, LineKind};
use crate::places;
use crate::scene::{Aim, Layer};

const HEIGHT_SHARE: f64 = 0.19;
const HEIGHT_PT: [f64; 2] = [64.0, 170.0];
const ASPECT: f32 = 1.35;
/// From its middle to its top edge: at least so many views' heights, and within these limits.
const REACH_VIEWS: f64 = 2.5;
const REACH_M: [f64; 2] = [300e3, 5e6];
/// It widens until it shows two cities of this size, which a reader may know.
const KNOWN_POPULATION: u32 = 400_000;
const MOST_NAMES: usize = 4;
const NAME_PT: f64 = 10.0;
/// From its dot.
const FURTHEST_NAME_PT: f64 = 25.0;
/// A smaller view is marked by a ring, as its outline could not be seen.
const LEAST_OUTLINE_PT: f64 = 7.0;
/// Longer edges are bent.
const LONGEST_EDGE_DEG: f64 = 3.0;

/// Draws it at the top or the bottom of the room along the left or the right edge, if it is wanted.
pub fn draw(sheet: &mut Sheet, left: Room, right: Room) {
    let view = sheet.view;
    let Some(corners) = view.ground_corners() else { return };
    if !view.scene.draws(Layer::Inset) {
        return;
    }
    let Some(room) = find_room(sheet, left, right) else { return };
    sheet.taken.push(room);
    let map = Map::new(view, room);
    draw_ground(sheet, &map);

    let outline = corners.map(|corner| map.pixel([corner.lon_deg(), corner.lat_deg()]));
    let (middle_px, ring_px) = (room.middle_px(), sheet.px(LEAST_OUTLINE_PT) / 2.0);
    let turns = (0..16).map(|step| Vec2::from_angle(std::f32::consts::TAU * step as f32 / 16.0));
    let marker: Vec<Vec2> = if outline[0].distance(outline[2]) > 4.0 * ring_px {
        outline.to_vec()
    } else {
        turns.map(|turn| middle_px + turn * ring_px).collect()
    };
    let spare_px = Vec2::splat(0.5 * ring_px);
    let marked = marker.iter().flat_map(|&point| [point - spare_px, point + spare_px]);
    draw_names(sheet, &map, Room::holding(marked).unwrap_or(room));
    let mut paths = Paths::default();
    scanline::clip_line(room, marker.iter().chain(&marker[..1]).copied(), &mut paths);
    let frame = Paths::rectangle(room.min_px, room.max_px);
    for (paths, width_pt, colour) in [
        (paths.clone(), 3.4, view.style.halo),
        (paths, 1.6, view.style.accent),
        (frame.clone(), 3.0, view.style.halo),
        (frame, 1.0, view.style.soft_ink),
    ] {
        sheet.shapes.push(Shape::Stroke { paths, width_px: sheet.px(width_pt), colour });
    }
}

/// A corner that is free, and clear of the selected tile and as far as possible of what is framed.
fn find_room(sheet: &Sheet, left: Room, right: Room) -> Option<Room> {
    let view = sheet.view;
    let height_pt = view.camera.size_px.min_element() / view.scale * HEIGHT_SHARE;
    let size_px =
        (Vec2::new(ASPECT, 1.0) * sheet.px(height_pt.clamp(HEIGHT_PT[0], HEIGHT_PT[1]))).round();
    let (right_px, left_px) = (right.max_px.x - size_px.x, left.min_px.x);
    let corners_px = [
        [right_px, right.max_px.y - size_px.y],
        [left_px, left.max_px.y - size_px.y],
        [right_px, right.min_px.y],
        [left_px, left.min_px.y],
    ];
    let picture = view.picture();
    let selected = view.scene.selected.and_then(|cell| sheet.extent(cell.bounds().on_earth()));
    let is_clear =
        |room: &Room, of: Option<Room>| of.is_none_or(|of| of.gap_px(*room) > sheet.px(4.0));
    let mut rooms: Vec<Room> = (corners_px.into_iter().map(|corner| Vec2::from(corner).round()))
        .map(|min_px| Room { min_px, max_px: min_px + size_px })
        .filter(|room| picture.clearance_px(*room) > 0.0 && is_clear(room, selected))
        .filter(|room| sheet.taken.iter().all(|taken| taken.gap_px(*room) > 0.0))
        .collect();
    if let Aim::Box(bounds) = view.scene.pose.aim {
        let framed = sheet.extent(bounds);
        rooms.sort_by_key(|room| framed.map(|framed| framed.shared_px2(*room) as u32));
    }
    rooms.first().copied()
}

/// An azimuthal equidistant map, which has no trouble at a pole or the antimeridian.
struct Map {
    room: Room,
    /// East, north and up in its middle.
    axes: [DVec3; 3],
    pixel_m: f64,
    /// Holds all of it.
    bounds: Bounds,
}

impl Map {
    fn new(view: &View, room: Room) -> Self {
        let center = view.camera.center;
        let mut reach_m = (REACH_VIEWS * view.span_m()).clamp(REACH_M[0], REACH_M[1]);
        let known =
            |reach_m| places::within(&[Bounds::around(center, reach_m)], KNOWN_POPULATION, 2);
        while reach_m < REACH_M[1] && known(0.9 * reach_m).len() < 2 {
            reach_m = (reach_m * 1.4).min(REACH_M[1]);
        }
        let up = direction([center.lon_deg(), center.lat_deg()]);
        let east = direction([center.lon_deg() + 90.0, 0.0]);
        let pixel_m = 2.0 * reach_m / f64::from(room.size_px().y);
        let bounds =
            Bounds::around(center, pixel_m * f64::from(room.size_px().length() / 2.0 + 4.0));
        Self { room, axes: [east, up.cross(east), up], pixel_m, bounds }
    }

    fn pixel(&self, point_deg: [f64; 2]) -> Vec2 {
        let [east, north, up] = self.axes.map(|axis| axis.dot(direction(point_deg)));
        let way = DVec2::new(east, -north);
        let distance_m = way.length().atan2(up) * SEMI_MAJOR_M;
        self.room.middle_px() + (way.normalize_or_zero() * distance_m / self.pixel_m).as_vec2()
    }

    /// A closed ring, with its long edges bent.
    fn ring(&self, points_deg: &[[f64; 2]]) -> Vec<Vec2> {
        let edges = points_deg.iter().zip(points_deg.iter().cycle().skip(1));
        let mut ring = Vec::with_capacity(points_deg.len() + 1);
        for (from, to) in edges.map(|(&from, &to)| (DVec2::from(from), DVec2::from(to))) {
            let steps = (from.distance(to) / LONGEST_EDGE_DEG).ceil().max(1.0);
            let shares = (0..steps as u32).map(|step| f64::from(step) / steps);
            ring.extend(shares.map(|share| self.pixel(from.lerp(to, share).into())));
        }
        ring.extend(ring.first().copied());
        ring
    }
}

fn direction([lon_deg, lat_deg]: [f64; 2]) -> DVec3 {
    sphere::unit(LonLat::wrapped(lon_deg, lat_deg))
}

fn draw_ground(sheet: &mut Sheet, map: &Map) {
    let (style, tolerance_m) = (sheet.view.style, map.pixel_m * sheet.view.scale * 0.7);
    sheet.fill(map.room, style.water);
    let rings = basemap::land_polygons(map.bounds, tolerance_m);
    let rings: Vec<_> = rings.iter().map(|ring| map.ring(ring)).collect();
    sheet
        .shapes
        .push(Shape::Fill { polygons: scanline::fill(map.room, &rings), colour: style.land });
    for (kind, colour) in
        [(LineKind::Border, style.border), (LineKind::Coast, style.coast.faded(0.55))]
    {
        let mut paths = Paths::default();
        let lines = basemap::lines(kind, &[map.bounds]);
        for line in
            lines.filter(|line| kind == LineKind::Border || line.size_m() > 6.0 * tolerance_m)
        {
            let points = line.simplified(tolerance_m).map(|point_deg| map.pixel(point_deg));
            scanline::clip_line(map.room, points, &mut paths);
        }
        sheet.shapes.push(Shape::Stroke { paths, width_px: sheet.px(0.7), colour });
    }
}

fn draw_names(sheet: &mut Sheet, map: &Map, marker: Room) {
    let (size_px, ink) = (sheet.px(NAME_PT), sheet.view.style.name);
    let mut taken = vec![marker];
    for place in
        places::within(&[map.bounds], 0, 40).into_iter().filter(|place| !place.is_district())
    {
        let dot_px = map.pixel([place.position.lon_deg(), place.position.lat_deg()]);
        let half_px =
            Vec2::new(font::width_px(place.name, size_px) / 2.0 + sheet.px(3.0), size_px * 0.8);
        // The name of the city that the view is in stands above the marker, if that is near.
        let is_marked = marker.gap_px(Room::around(dot_px, Vec2::ZERO)) < sheet.px(2.0)
            && dot_px.y - marker.min_px.y < sheet.px(FURTHEST_NAME_PT);
        let foot_px = if is_marked { dot_px.with_y(marker.min_px.y - 1.0) } else { dot_px };
        let room = Room::around(foot_px - Vec2::Y * half_px.y, half_px);
        let is_free = taken.iter().all(|other| other.gap_px(room) > 0.0);
        if is_free && map.room.clearance_px(room) > sheet.px(1.0) && taken.len() <= MOST_NAMES {
            taken.push(Room { max_px: room.max_px + Vec2::Y * sheet.px(6.0), ..room });
            sheet.fill(Room::around(dot_px, Vec2::splat(sheet.px(1.2))), ink);
            sheet.write(
                place.name,
                foot_px - Vec2::Y * sheet.px(1.0),
                Anchor::Middle,
                size_px,
                ink,
            );
        }
    }
}
