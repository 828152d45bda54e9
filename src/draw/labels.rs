//! Places labels: the most important first, and none over another or near the limb.

use glam::Vec2;

use super::shape::{Anchor, Shape, Text};
use super::style::Colour;
use super::{View, font};
use crate::scene::flight::ease;

/// Labels fade out as the ground turns away, between these cosines of the viewing angle. They are
/// shares of the cosine in the middle of the picture, so a tilted view keeps its labels.
const LIMB_FADE: [f64; 2] = [0.22, 0.32];
/// Fainter text would look like a fault in a still picture, so it is dropped instead.
const FAINTEST: f64 = 0.7;
const GAP_PT: f64 = 4.0;

/// Text that stands over a point on the Earth and faces the camera.
#[derive(Clone, Debug, PartialEq)]
pub struct Label {
    pub text: String,
    /// Longitude and latitude.
    pub point_deg: [f64; 2],
    /// From the point to the middle of the text; y is down.
    pub offset_pt: Vec2,
    pub size_pt: f64,
    /// `None` is the theme's ink.
    pub colour: Option<Colour>,
    /// The higher wins where two collide. Tile ids have 0.
    pub importance: u8,
}

impl Label {
    pub const SIZE_PT: f64 = 14.0;

    /// A label like a tile's id.
    pub fn new(text: impl Into<String>, point_deg: [f64; 2]) -> Self {
        Self {
            text: text.into(),
            point_deg,
            offset_pt: Vec2::ZERO,
            size_pt: Self::SIZE_PT,
            colour: None,
            importance: 0,
        }
    }
}

/// A part of the picture that is spoken for.
#[derive(Clone, Copy, Debug)]
pub struct Room {
    pub min_px: Vec2,
    pub max_px: Vec2,
}

impl Room {
    fn overlaps(&self, other: &Self) -> bool {
        self.min_px.cmplt(other.max_px).all() && other.min_px.cmplt(self.max_px).all()
    }
}

/// The labels that fit, adding the room that they take to `taken`.
pub fn place(view: &View, labels: Vec<Label>, taken: &mut Vec<Room>) -> Vec<Shape> {
    let camera = &view.camera;
    let middle_cosine = view.scene.pose.tilt_deg.to_radians().cos();
    let mut candidates: Vec<(Label, Vec2, f64)> = labels
        .into_iter()
        .filter_map(|label| {
            let spot = camera.surface.spot(label.point_deg, view.label_lift_m);
            let seen = camera.see(spot);
            let facing = seen.w / spot.position_m.distance(camera.eye_m) / middle_cosine;
            let middle_px = camera.pixel(seen).as_vec2() + label.offset_pt * view.px(1.0);
            (seen.z > 0.0 && facing > LIMB_FADE[0]).then_some((label, middle_px, facing))
        })
        .collect();
    candidates.sort_by(|first, second| {
        second.0.importance.cmp(&first.0.importance).then(second.2.total_cmp(&first.2))
    });

    let mut shapes = Vec::new();
    for (label, middle_px, facing) in candidates {
        let size_px = view.px(label.size_pt);
        let half_px =
            Vec2::new(font::width_px(&label.text, size_px), size_px * font::CAP_HEIGHT) / 2.0;
        let room = Room {
            min_px: middle_px - half_px - view.px(GAP_PT),
            max_px: middle_px + half_px + view.px(GAP_PT),
        };
        let is_inside =
            room.min_px.min_element() >= 0.0 && room.max_px.cmple(camera.size_px.as_vec2()).all();
        if !is_inside || taken.iter().any(|other| other.overlaps(&room)) {
            continue;
        }
        taken.push(room);
        let opacity = FAINTEST
            + (1.0 - FAINTEST) * ease((facing - LIMB_FADE[0]) / (LIMB_FADE[1] - LIMB_FADE[0]));
        shapes.push(Shape::Text(Text {
            text: label.text,
            baseline_px: middle_px + Vec2::Y * half_px.y,
            anchor: Anchor::Middle,
            size_px,
            colour: label.colour.unwrap_or(view.style.ink).faded(opacity),
            halo: view.style.halo.faded(opacity),
        }));
    }
    shapes
}
