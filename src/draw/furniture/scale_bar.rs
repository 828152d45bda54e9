//! A bar that is true in the middle of the picture.

use glam::Vec2;

use super::sheet::{BODY_PT, LINE_SPACING, Sheet};
use crate::draw::font;
use crate::draw::room::Room;
use crate::draw::shape::{Anchor, Paths, Shape};
use crate::support::units;

const LONGEST_PT: f64 = 130.0;
/// Across more ground than this, the scale differs too much to mean anything.
const MOST_SPAN_M: f64 = 7e6;
const GAP_PT: f64 = 7.0;

pub struct ScaleBar {
    length_px: f32,
    text: String,
}

impl ScaleBar {
    /// `None` where no bar would be true.
    pub fn new(sheet: &Sheet) -> Option<Self> {
        let (view, camera) = (sheet.view, &sheet.view.camera);
        // A flat map of degrees is stretched more from east to west, the way that the bar lies.
        let is_true_to_shape = view.scene.flat == 0.0
            || view.scene.grid.projection().stretch(60.0) > 1.0
            || camera.center.lat_deg().abs() < 10.0;
        let longest_px = f64::from(sheet.px(LONGEST_PT));
        if !is_true_to_shape || view.span_m() > MOST_SPAN_M || camera.size_px.x < 2.0 * longest_px {
            return None;
        }
        let pixel_m = camera.metres_per_pixel(camera.center);
        let most_m = pixel_m * longest_px;
        let decade_m = 10_f64.powf(most_m.log10().floor());
        let mut lengths_m = [5.0, 2.0].into_iter().map(|step| step * decade_m);
        let length_m = lengths_m.find(|&length_m| length_m <= most_m).unwrap_or(decade_m);
        Some(Self { length_px: (length_m / pixel_m) as f32, text: units::length(length_m) })
    }

    /// With its text.
    pub fn width_px(&self, sheet: &Sheet) -> f32 {
        self.length_px + sheet.px(GAP_PT) + font::width_px(&self.text, sheet.px(BODY_PT))
    }

    /// Draws it in the bottom right corner of `free`, if it fits. Returns the y that is free above it.
    pub fn draw(&self, sheet: &mut Sheet, free: Room) -> f32 {
        let (corner_px, style, size_px) = (free.max_px, sheet.style, sheet.px(BODY_PT));
        let min_px = corner_px - Vec2::new(self.width_px(sheet), size_px * LINE_SPACING);
        if min_px.y < free.min_px.y {
            return corner_px.y;
        }
        sheet.claim(Room { min_px, max_px: corner_px });
        let (right_px, y_px) = (corner_px.x, (corner_px.y - sheet.px(6.0)).round() + 0.5);
        let (left_px, tick_px) = (right_px - self.length_px, y_px - sheet.px(6.0));
        let corners = [[left_px, tick_px], [left_px, y_px], [right_px, y_px], [right_px, tick_px]];
        for (width_pt, colour) in [(3.5, style.halo), (1.2, style.ink)] {
            let (paths, width_px) = (Paths::of(corners.map(Vec2::from)), sheet.px(width_pt));
            sheet.shapes.push(Shape::Stroke { paths, width_px, colour });
        }
        let text_end_px = corner_px.with_x(left_px - sheet.px(GAP_PT));
        sheet.write(&self.text, text_end_px, Anchor::End, size_px, style.ink);
        min_px.y - sheet.px(8.0)
    }
}
