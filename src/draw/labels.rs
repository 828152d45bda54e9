//! Places labels: the most important first, and none over another or near the limb.

use glam::Vec2;

use super::room::Room;
use super::shape::{Anchor, Shape, Text};
use super::style::Colour;
use super::{View, font};
use crate::scene::flight::ease;

/// Labels fade out as the ground turns away, between these cosines of the viewing angle. They are
/// shares of the cosine in the middle of the picture, so a tilted view keeps its labels.
pub const LIMB_FADE: [f64; 2] = [0.22, 0.32];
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

    /// The room that it needs and how squarely its ground is seen, unless that is out of sight or
    /// it would stick out of the picture.
    pub fn sight(&self, view: &View) -> Option<(Room, f64)> {
        let (pixel, facing) = view.sight(self.point_deg, view.label_lift_m)?;
        let size_px = view.px(self.size_pt);
        let half_px =
            Vec2::new(font::width_px(&self.text, size_px), size_px * font::CAP_HEIGHT) / 2.0;
        let room = Room::around(pixel + self.offset_pt * view.px(1.0), half_px + view.px(GAP_PT));
        (facing > LIMB_FADE[0] && view.picture().clearance_px(room) >= 0.0)
            .then_some((room, facing))
    }
}

/// The labels that fit, adding the room that they take to `taken`.
pub fn place(view: &View, labels: &[Label], taken: &mut Vec<Room>) -> Vec<Shape> {
    let mut candidates: Vec<_> =
        labels.iter().filter_map(|label| Some((label, label.sight(view)?))).collect();
    candidates.sort_by(|(first, (_, first_facing)), (second, (_, second_facing))| {
        second.importance.cmp(&first.importance).then(second_facing.total_cmp(first_facing))
    });

    let mut shapes = Vec::new();
    for (label, (room, facing)) in candidates {
        if taken.iter().any(|other| other.gap_px(room) < 0.0) {
            continue;
        }
        taken.push(room);
        let size_px = view.px(label.size_pt);
        let opacity = FAINTEST
            + (1.0 - FAINTEST) * ease((facing - LIMB_FADE[0]) / (LIMB_FADE[1] - LIMB_FADE[0]));
        shapes.push(Shape::Text(Text {
            text: label.text.clone(),
            baseline_px: room.middle_px() + Vec2::Y * size_px * font::CAP_HEIGHT / 2.0,
            anchor: Anchor::Middle,
            size_px,
            colour: label.colour.unwrap_or(view.style.ink).faded(opacity),
            halo: view.style.halo.faded(opacity),
        }));
    }
    shapes
}
