//! Writes text round the globe, and keeps account of the room that it takes.

use glam::Vec2;

use crate::draw::room::Room;
use crate::draw::shape::{Anchor, Paths, Shape, Text};
use crate::draw::style::{Colour, Style};
use crate::draw::{View, font, trace};
use crate::earth::Bounds;
use crate::scene::{Theme, framing};

pub const BODY_PT: f64 = 13.0;
pub const LINE_SPACING: f32 = 1.45;

pub struct Sheet<'view> {
    pub view: &'view View,
    /// The theme's, unless the user's own background needs the opposite ink.
    pub style: &'static Style,
    pub shapes: Vec<Shape>,
    pub taken: Vec<Room>,
    /// Under 1 in a small picture.
    pub scale: f64,
}

impl<'view> Sheet<'view> {
    pub fn new(view: &'view View) -> Self {
        let is_light = view.background().is_light();
        let style = if view.scene.is_transparent() || is_light == view.style.background.is_light() {
            view.style
        } else {
            Style::of(if is_light { Theme::Light } else { Theme::Dark })
        };
        let scale = framing::furniture_scale(view.camera.size_px / view.scale);
        Self { view, style, shapes: Vec::new(), taken: Vec::new(), scale }
    }

    /// Pixels from points, which are smaller here in a small picture.
    pub fn px(&self, points: f64) -> f32 {
        self.view.px(points * self.scale)
    }

    pub fn finish(self) -> (Vec<Shape>, Vec<Room>) {
        (self.shapes, self.taken)
    }

    /// The part of the picture that a box takes, if any of its outline is in sight.
    pub fn extent(&self, bounds: Bounds) -> Option<Room> {
        let (camera, lift_m, mut paths) =
            (&self.view.camera, self.view.line_lift_m, Paths::default());
        for edge in trace::edges(bounds) {
            trace::line(camera, edge, lift_m, &mut paths);
        }
        if paths.is_empty() {
            return None;
        }
        for part in bounds.split_at_antimeridian() {
            trace::area(camera, part, lift_m, &mut paths);
        }
        Room::holding(paths.iter().flatten().copied())
    }

    pub fn fill(&mut self, Room { min_px, max_px }: Room, colour: Colour) {
        let polygons = Paths::rectangle(min_px.round(), max_px.round());
        self.shapes.push(Shape::Fill { polygons, colour });
    }

    /// Writes lines that end at `bottom_px`, and returns the y of their top.
    pub fn lines_above(
        &mut self,
        lines: &[String],
        mut bottom_px: Vec2,
        anchor: Anchor,
        size_pt: f64,
        colour: Colour,
    ) -> f32 {
        let size_px = self.px(size_pt);
        for line in lines.iter().rev() {
            let width_px = font::width_px(line, size_px);
            let left_px = if anchor == Anchor::End { bottom_px.x - width_px } else { bottom_px.x };
            let room = Room {
                min_px: Vec2::new(left_px, bottom_px.y - size_px * LINE_SPACING),
                max_px: Vec2::new(left_px + width_px, bottom_px.y),
            };
            self.claim(room);
            self.write(line, bottom_px, anchor, size_px, colour);
            bottom_px.y = room.min_px.y;
        }
        bottom_px.y
    }

    /// Writes one line, in room that has been claimed.
    pub fn write(
        &mut self,
        text: &str,
        bottom_px: Vec2,
        anchor: Anchor,
        size_px: f32,
        ink: Colour,
    ) {
        self.shapes.push(Shape::Text(Text {
            text: text.to_owned(),
            baseline_px: bottom_px.with_y((bottom_px.y - size_px * 0.35).round()),
            anchor,
            size_px,
            colour: ink,
            halo: self.style.halo,
        }));
    }

    /// Takes room, and puts a plate there if it lies over the ground.
    pub fn claim(&mut self, room: Room) {
        // The globe lies in the middle, so it reaches the room here first.
        let nearest_px = self.view.picture().middle_px().clamp(room.min_px, room.max_px);
        let middle_px = room.middle_px();
        let is_over_ground = [room.min_px.x, room.max_px.x]
            .map(|x| middle_px.with_x(x))
            .into_iter()
            .chain([middle_px.midpoint(nearest_px).with_x(nearest_px.x)])
            .any(|pixel| self.view.camera.ground_at(pixel.as_dvec2()).is_some());
        if is_over_ground {
            let pad_px = Vec2::X * self.px(5.0);
            self.fill(
                Room { min_px: room.min_px - pad_px, max_px: room.max_px + pad_px },
                self.style.halo,
            );
        }
        self.taken.push(room);
    }
}
