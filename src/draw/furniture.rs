//! What stands round the globe: title, caption, legend, scale bar and credits.

use glam::Vec2;

use super::labels::Room;
use super::shape::{Anchor, Paths, Shape, Text};
use super::style::{Colour, Style};
use super::{View, font};
use crate::scene::{Layer, Theme};
use crate::support::units;

const MARGIN_PT: f64 = 16.0;
const TITLE_PT: f64 = 24.0;
const BODY_PT: f64 = 13.0;
const CREDIT_PT: f64 = 11.0;
const LINE_SPACING: f32 = 1.45;
const SWATCH_PT: f64 = 22.0;
const LONGEST_BAR_PT: f64 = 130.0;

/// The sample beside a legend's text.
#[derive(Clone, Copy, Debug)]
pub enum Swatch {
    /// For a heading.
    None,
    Area(Colour),
    Line(Colour),
    Dashes(Colour),
    /// The colours of the main grid.
    Palette,
}

/// One line of the legend.
#[derive(Clone, Debug)]
pub struct LegendEntry {
    pub swatch: Swatch,
    pub text: String,
}

/// What the layers have to say.
#[derive(Default)]
pub struct Furniture {
    pub legend: Vec<LegendEntry>,
    pub notes: Vec<String>,
    pub credits: Vec<String>,
}

/// The shapes, and the room that labels must leave for them.
pub fn lay_out(view: &View, furniture: &Furniture) -> (Vec<Shape>, Vec<Room>) {
    let style = style_for_background(view);
    let margin_px = view.px(MARGIN_PT);
    let far_px = view.camera.size_px.as_vec2() - margin_px;
    let mut sheet = Sheet {
        view,
        style,
        shapes: Vec::new(),
        taken: Vec::new(),
        width_px: (far_px.x - margin_px).max(view.px(40.0)),
    };

    let mut bottom_px = far_px.y;
    if !furniture.credits.is_empty() {
        let lines = font::wrap(&furniture.credits.join(" · "), view.px(CREDIT_PT), sheet.width_px);
        let corner_px = view.camera.size_px.as_vec2() - view.px(6.0);
        let top_px = sheet.lines_above(&lines, corner_px, Anchor::End, CREDIT_PT, style.ink);
        bottom_px = bottom_px.min(top_px - view.px(4.0));
    }
    if view.scene.draws(Layer::Caption) {
        let title = font::wrap(&view.scene.title, view.px(TITLE_PT), sheet.width_px);
        let title_height_px = title.len() as f32 * view.px(TITLE_PT) * LINE_SPACING;
        sheet.lines_above(
            &title,
            Vec2::new(margin_px, margin_px / 2.0 + title_height_px),
            Anchor::Start,
            TITLE_PT,
            style.ink,
        );

        let mut top_px = bottom_px;
        let caption = std::iter::once((caption(view), style.ink));
        for (text, colour) in
            caption.chain(furniture.notes.iter().map(|note| (note.clone(), style.soft_ink)))
        {
            let lines = font::wrap(&text, view.px(BODY_PT), sheet.width_px);
            top_px = sheet.lines_above(
                &lines,
                Vec2::new(margin_px, top_px),
                Anchor::Start,
                BODY_PT,
                colour,
            );
        }
        // In a narrow picture the two bottom corners would run into each other.
        let is_crowded = |sheet: &Sheet, width_px: f32| {
            sheet.taken.iter().any(|room| {
                room.max_px.y > top_px
                    && room.min_px.y < bottom_px
                    && room.max_px.x > far_px.x - width_px
            })
        };
        let legend_width_px = sheet.legend_width_px(&furniture.legend);
        let corner_y_px = if is_crowded(&sheet, legend_width_px.max(view.px(LONGEST_BAR_PT + 70.0)))
        {
            top_px
        } else {
            bottom_px
        };
        let above_bar_px = sheet.scale_bar(Vec2::new(far_px.x, corner_y_px));
        sheet.legend(&furniture.legend, Vec2::new(far_px.x - legend_width_px, above_bar_px));
    }
    (sheet.shapes, sheet.taken)
}

/// The theme's ink, unless the user's own background needs the opposite.
fn style_for_background(view: &View) -> &'static Style {
    match view.background().is_light() {
        is_light if view.scene.is_transparent() || is_light == view.style.background.is_light() => {
            view.style
        }
        true => Style::of(Theme::Light),
        false => Style::of(Theme::Dark),
    }
}

/// `XYZ · level 2 · 16 tiles (4 × 4)`.
fn caption(view: &View) -> String {
    let lattice = view.scene.scheme.lattice(view.asked_level);
    let count = u64::from(lattice.columns()) * u64::from(lattice.rows());
    format!(
        "{} · level {} · {} ({} × {})",
        view.scene.scheme.title(),
        view.asked_level,
        units::tiles(count),
        units::count(lattice.columns()),
        units::count(lattice.rows()),
    )
}

struct Sheet<'view> {
    view: &'view View,
    style: &'static Style,
    shapes: Vec<Shape>,
    taken: Vec<Room>,
    width_px: f32,
}

impl Sheet<'_> {
    /// Writes lines that end at `bottom_px`, and returns the y of their top.
    fn lines_above(
        &mut self,
        lines: &[String],
        bottom_px: Vec2,
        anchor: Anchor,
        size_pt: f64,
        colour: Colour,
    ) -> f32 {
        let size_px = self.view.px(size_pt);
        let mut y_px = bottom_px.y;
        for line in lines.iter().rev() {
            let width_px = font::width_px(line, size_px);
            let left_px = if anchor == Anchor::End { bottom_px.x - width_px } else { bottom_px.x };
            let baseline_px = Vec2::new(bottom_px.x, (y_px - size_px * 0.35).round());
            let room = Room {
                min_px: Vec2::new(left_px, y_px - size_px * LINE_SPACING),
                max_px: Vec2::new(left_px + width_px, y_px),
            };
            self.back(room);
            self.shapes.push(Shape::Text(Text {
                text: line.clone(),
                baseline_px,
                anchor,
                size_px,
                colour,
                halo: self.style.halo,
            }));
            self.taken.push(room);
            y_px = room.min_px.y;
        }
        y_px
    }

    /// Puts a plate behind text that lies over the ground, unless it is on the legend's card.
    fn back(&mut self, Room { min_px, max_px }: Room) {
        let middle_px = min_px.midpoint(max_px);
        let is_over_ground = [min_px.x, middle_px.x, max_px.x]
            .iter()
            .any(|&x| self.view.camera.ground_at(middle_px.with_x(x).as_dvec2()).is_some());
        let is_on_card = self
            .taken
            .iter()
            .any(|card| card.min_px.cmplt(min_px).all() && card.max_px.cmpgt(max_px).all());
        if is_over_ground && !is_on_card {
            let pad_px = Vec2::X * self.view.px(5.0);
            let polygons = Paths::rectangle((min_px - pad_px).round(), (max_px + pad_px).round());
            self.shapes.push(Shape::Fill { polygons, colour: self.style.halo });
        }
    }

    /// A bar that is true in the middle of the picture. It is left out while the scale differs
    /// too much across the picture to mean anything. Returns the y of its top.
    fn scale_bar(&mut self, corner_px: Vec2) -> f32 {
        let (view, camera, style) = (self.view, &self.view.camera, self.style);
        let point_deg = [camera.center.lon_deg(), camera.center.lat_deg()];
        let pixel_m = camera.metres_per_pixel(camera.center);
        // A flat map of degrees is stretched more from east to west, the way that the bar lies.
        let is_true_to_shape = view.scene.flat == 0.0
            || view.scene.scheme.projection().stretch(60.0) > 1.0
            || point_deg[1].abs() < 10.0;
        if !is_true_to_shape
            || pixel_m * camera.size_px.min_element() > 7e6
            || self.width_px < view.px(2.0 * LONGEST_BAR_PT)
        {
            return corner_px.y;
        }
        let most_m = pixel_m * f64::from(view.px(LONGEST_BAR_PT));
        let decade_m = 10_f64.powf(most_m.log10().floor());
        let length_m = [5.0, 2.0]
            .into_iter()
            .map(|step| step * decade_m)
            .find(|&length_m| length_m <= most_m)
            .unwrap_or(decade_m);
        let (right_px, y_px) = (corner_px.x, (corner_px.y - view.px(6.0)).round() + 0.5);
        let (left_px, tick_px) = (right_px - (length_m / pixel_m) as f32, y_px - view.px(6.0));
        let bar = Paths::of(
            [[left_px, tick_px], [left_px, y_px], [right_px, y_px], [right_px, tick_px]]
                .map(Vec2::from),
        );
        // The plate meets the one behind the bar's text.
        let top_px = corner_px.y - view.px(BODY_PT) * LINE_SPACING;
        self.back(Room { min_px: Vec2::new(left_px + view.px(3.0), top_px), max_px: corner_px });
        for (width_pt, colour) in [(3.5, style.halo), (1.2, style.ink)] {
            self.shapes.push(Shape::Stroke {
                paths: bar.clone(),
                width_px: view.px(width_pt),
                colour,
            });
        }
        self.taken.push(Room { min_px: Vec2::new(left_px, tick_px), max_px: corner_px });
        let text_corner_px = Vec2::new(left_px - view.px(7.0), corner_px.y);
        self.lines_above(
            &[units::length(length_m)],
            text_corner_px,
            Anchor::End,
            BODY_PT,
            style.ink,
        ) - view.px(8.0)
    }

    fn legend_width_px(&self, entries: &[LegendEntry]) -> f32 {
        let view = self.view;
        let width_px = |entry: &LegendEntry| {
            font::width_px(&entry.text, view.px(BODY_PT)) + view.px(indent_pt(entry.swatch) + 20.0)
        };
        entries.iter().map(width_px).fold(0.0, f32::max).min(self.width_px)
    }

    /// A card whose bottom left corner is `corner_px`.
    fn legend(&mut self, entries: &[LegendEntry], corner_px: Vec2) {
        if entries.is_empty() {
            return;
        }
        let (view, style) = (self.view, self.style);
        let row_px = view.px(BODY_PT) * LINE_SPACING;
        let width_px = self.legend_width_px(entries);
        let wrap = |entry: &LegendEntry| {
            font::wrap(
                &entry.text,
                view.px(BODY_PT),
                width_px - view.px(indent_pt(entry.swatch) + 19.0),
            )
        };
        let rows: usize = entries.iter().map(|entry| wrap(entry).len().max(1)).sum();
        let size_px = Vec2::new(width_px, row_px * rows as f32 + view.px(14.0));
        let card = Room {
            min_px: (corner_px - Vec2::Y * size_px.y).round(),
            max_px: (corner_px + Vec2::X * size_px.x).round(),
        };
        self.shapes.push(Shape::Fill {
            polygons: Paths::rectangle(card.min_px, card.max_px),
            colour: style.halo,
        });
        self.taken.push(card);
        let mut bottom_px = card.min_px + Vec2::new(view.px(10.0), view.px(7.0));
        for entry in entries {
            self.swatch(entry.swatch, bottom_px + Vec2::Y * row_px / 2.0);
            let (lines, indent_px) = (wrap(entry), view.px(indent_pt(entry.swatch)));
            bottom_px.y += row_px * lines.len().max(1) as f32;
            let colour =
                if matches!(entry.swatch, Swatch::None) { style.soft_ink } else { style.ink };
            self.lines_above(
                &lines,
                bottom_px + Vec2::X * indent_px,
                Anchor::Start,
                BODY_PT,
                colour,
            );
        }
    }

    fn swatch(&mut self, swatch: Swatch, left_px: Vec2) {
        let view = self.view;
        let pieces: Vec<(f64, f64, f64, Colour)> = match swatch {
            Swatch::None => Vec::new(),
            Swatch::Area(colour) => vec![(0.0, 1.0, 12.0, colour)],
            Swatch::Line(colour) => vec![(0.0, 1.0, 2.0, colour)],
            Swatch::Dashes(colour) => {
                [0.0, 0.38, 0.76].map(|from| (from, from + 0.24, 2.0, colour)).to_vec()
            }
            Swatch::Palette => (0..4_u8)
                .map(|step| {
                    (
                        f64::from(step) / 4.0,
                        f64::from(step + 1) / 4.0,
                        3.0,
                        view.style.palette[usize::from(step)],
                    )
                })
                .collect(),
        };
        for (from, to, height_pt, colour) in pieces {
            let corner = |share: f64, rise_pt: f64| {
                (left_px + Vec2::new(view.px(share * SWATCH_PT), view.px(rise_pt))).round()
            };
            self.shapes.push(Shape::Fill {
                polygons: Paths::rectangle(
                    corner(from, -height_pt / 2.0),
                    corner(to, height_pt / 2.0),
                ),
                colour,
            });
        }
    }
}

fn indent_pt(swatch: Swatch) -> f64 {
    if matches!(swatch, Swatch::None) { 0.0 } else { SWATCH_PT + 8.0 }
}
