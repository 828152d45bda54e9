//! Chooses the names of countries and towns for a view.
//!
//! A name shows when it is clear of every more important one, whether or not that one shows. That
//! depends only on the scale, not on what was drawn before or on where the picture's edges are. So
//! a name has one place, comes once on the way down, and stays until it leaves the picture.

use std::cmp::Reverse;

use glam::Vec2;

use super::labels::LIMB_FADE;
use super::room::Room;
use super::shape::{Anchor, Paths, Shape, Text};
use super::style::Colour;
use super::{View, font};
use crate::earth::{Bounds, LonLat};
use crate::places::{self, Country, Place};
use crate::scene::flight::ease;

/// The most towns that are weighed for each ring of ground round the middle. More would bring
/// out a few more villages in crowded lands, and cost time in each frame.
const MOST_CANDIDATES: usize = 1200;
/// How far outside the picture a name can still be in another's way.
const REACH_PT: f64 = 260.0;
/// The size of a town's name, and how far it keeps from a more important one, by its importance.
const CLASSES: [(u32, f64, f32); 4] =
    [(3_000_000, 14.5, 50.0), (500_000, 13.0, 62.0), (60_000, 12.0, 78.0), (0, 11.5, 92.0)];
const COUNTRY_PT: f64 = 12.5;
/// This puts all but the city states before the towns in them.
const COUNTRY_IMPORTANCE_A_KM2: u64 = 500;
/// A country is named until it is this many pictures across.
const MOST_COUNTRY_PICTURES: f64 = 1.6;
const DOT_PT: f64 = 2.0;
/// A name comes in at this opacity. Fainter text would look like a fault in a still picture.
const FAINTEST: f64 = 0.55;
/// Over this distance from a label or the picture's edge, a name fades.
const FADE_PT: f64 = 10.0;

/// A name that has been chosen, and its place in the picture.
#[derive(Clone, Debug)]
pub struct Name {
    text: String,
    room: Room,
    /// The point that it names.
    point_px: Vec2,
    has_dot: bool,
    size_px: f32,
    colour: Colour,
    /// Positive once it has earned its place, and 1 or more when it is drawn in full.
    strength: f64,
    /// How far other towns' points must be.
    spacing_px: f32,
    /// In people.
    importance: u64,
}

/// The most important first.
pub fn choose(view: &View) -> Vec<Name> {
    let countries = places::countries().iter().filter_map(|country| of_country(view, country));
    let towns = towns_near(view).into_iter().filter_map(|town| of_town(view, town));
    let mut all: Vec<Name> = countries.chain(towns).collect();
    all.sort_by_key(|name| Reverse(name.importance));
    let picture = view.picture();
    let shown = all.iter().enumerate().filter_map(|(index, name)| {
        if picture.clearance_px(name.room) < 0.0 || name.strength <= 0.0 {
            return None;
        }
        let mut clearances = all[..index].iter().map(|rival| name.clearance(rival, view));
        let least =
            clearances.try_fold(1.0_f64, |least, one| (one > 0.0).then(|| least.min(one)))?;
        Some(Name { strength: name.strength.min(least), ..name.clone() })
    });
    shown.collect()
}

/// The shapes of the names that are clear of `taken`.
pub fn draw(view: &View, names: &[Name], taken: &[Room]) -> Vec<Shape> {
    let (mut dots, mut texts) = (Vec::new(), Vec::new());
    for name in names {
        let gaps_px = taken.iter().map(|room| room.gap_px(name.room));
        let gap_px = gaps_px.fold(view.picture().clearance_px(name.room), f32::min);
        if gap_px < 0.0 {
            continue;
        }
        let strength = name.strength.min((gap_px / view.px(FADE_PT)).into());
        let opacity = FAINTEST + (1.0 - FAINTEST) * ease(strength);
        let (colour, halo) = (name.colour.faded(opacity), view.style.halo.faded(0.75 * opacity));
        if name.has_dot {
            let radius_px = view.px(DOT_PT);
            let paths = Paths::ring(name.point_px, 0.5 * radius_px);
            dots.push(Shape::Stroke { paths, width_px: radius_px, colour });
        }
        let baseline_px = Vec2::new(name.point_px.x, name.room.min_px.y + name.size_px * 0.95);
        let (text, size_px) = (name.text.clone(), name.size_px);
        texts.push(Shape::Text(Text {
            text,
            baseline_px,
            anchor: Anchor::Middle,
            size_px,
            colour,
            halo,
        }));
    }
    dots.extend(texts);
    dots
}

impl Name {
    /// `None` if it is out of sight, or too far outside the picture to matter.
    fn new(view: &View, text: &str, point: LonLat, size_pt: f64, has_dot: bool) -> Option<Self> {
        let (point_px, facing) = view.sight([point.lon_deg(), point.lat_deg()], 0.0)?;
        let is_near = view.picture().gap_px(Room::around(point_px, Vec2::ZERO)) < view.px(REACH_PT);
        if !is_near || point.lat_deg().abs() > view.camera.surface.top_lat_deg() {
            return None;
        }
        let size_px = view.px(size_pt);
        let half_px = Vec2::new(font::width_px(text, size_px) / 2.0 + view.px(2.0), 0.62 * size_px);
        // Above its dot, with room for that.
        let dot_px = Vec2::Y * if has_dot { view.px(DOT_PT + 1.0) } else { 0.0 };
        let rise_px = if has_dot { Vec2::Y * half_px.y } else { Vec2::ZERO };
        Some(Self {
            text: text.to_owned(),
            room: Room::around(point_px - rise_px, half_px + dot_px),
            point_px,
            has_dot,
            size_px,
            colour: view.style.name,
            strength: (facing - LIMB_FADE[1]) / 0.15,
            spacing_px: 0.0,
            importance: 0,
        })
    }

    /// Not positive if the rival is in its way, and 1 or more if it is well clear.
    fn clearance(&self, rival: &Self, view: &View) -> f64 {
        let apart = f64::from(self.room.gap_px(rival.room) - view.px(3.0)) / view.scale / FADE_PT;
        if rival.spacing_px == 0.0 || self.spacing_px == 0.0 {
            return apart;
        }
        apart.min(f64::from(self.point_px.distance(rival.point_px) / self.spacing_px - 1.0) / 0.2)
    }
}

fn of_country(view: &View, country: &Country) -> Option<Name> {
    let side_m = f64::from(country.area_km2).sqrt() * 1e3;
    let leaving = (1.0 - side_m / view.span_m() / MOST_COUNTRY_PICTURES) / 0.2;
    let text = country.place.name.to_uppercase();
    let name = Name::new(view, &text, country.label_position, COUNTRY_PT, false)?;
    // A name may be twice as wide as its country.
    let side_px = side_m / view.camera.metres_per_pixel(country.label_position);
    let coming = (2.0 * side_px / f64::from(name.room.size_px().x) - 1.0) / 0.2;
    let strength = name.strength.min(coming).min(leaving);
    let importance = u64::from(country.area_km2) * COUNTRY_IMPORTANCE_A_KM2;
    // Its room is kept before it comes, or a town there would have to leave again.
    (leaving > 0.0).then_some(Name {
        strength,
        importance,
        colour: name.colour.towards(view.style.soft_ink, 0.6),
        ..name
    })
}

fn of_town(view: &View, town: &Place) -> Option<Name> {
    let point_m = view.camera.metres_per_pixel(town.position) * view.scale;
    let coming = (f64::from(town.importance() + 1) / least_importance(point_m) - 1.0) / 0.4;
    let (_, size_pt, spacing_pt) =
        CLASSES.into_iter().find(|class| town.importance() >= class.0)?;
    let name = (coming > 0.0)
        .then(|| Name::new(view, town.name, town.position, size_pt, !town.is_district()))??;
    let colour = if town.is_district() { view.style.soft_ink } else { name.colour };
    let spacing_px = spacing_pt * view.px(1.0);
    Some(Name {
        strength: name.strength.min(coming),
        spacing_px,
        importance: town.importance().into(),
        colour,
        ..name
    })
}

/// Where a point on screen is this much ground, smaller towns are not named.
fn least_importance(point_m: f64) -> f64 {
    (45_000.0 * (point_m / 1600.0).powf(1.7) - 300.0).max(0.1)
}

/// The towns that may matter. A tilted view reaches far, so each wider ring takes only larger towns.
fn towns_near(view: &View) -> Vec<&'static Place> {
    let camera = &view.camera;
    let point_m = view.point_m();
    let reach_m = point_m * (camera.size_px.length() / view.scale / 2.0 + REACH_PT);
    let rings = if view.scene.pose.tilt_deg > 20.0 { &[1.0, 4.0, 16.0, 64.0][..] } else { &[1.3] };
    let mut towns = Vec::new();
    for &ring in rings {
        // The nearest ground is larger on screen than the middle, and a capital counts fourfold.
        let least = least_importance(point_m * ring / 3.0) / 4.0;
        let bounds = Bounds::around(camera.center, reach_m * ring);
        towns.extend(places::within(&[bounds], least.min(40_000.0) as u32, MOST_CANDIDATES));
    }
    towns.sort_unstable_by_key(|town| (Reverse(town.importance()), town.number));
    towns.dedup_by_key(|town| town.number);
    towns
}

#[cfg(test)]
mod tests;
