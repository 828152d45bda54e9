//! What stands round the globe: title, caption, legend, scale bar, credit and locator.
//!
//! Each takes room that the later ones and all labels keep out of. In a picture too small for
//! everything, the credit has first call, then the title, the caption, the legend and the locator.

mod legend;
mod locator;
mod scale_bar;
mod sheet;
#[cfg(test)]
mod tests;

use glam::Vec2;
pub use legend::{LegendEntry, Swatch};
use sheet::{BODY_PT, LINE_SPACING, Sheet};

use super::room::Room;
use super::shape::{Anchor, Shape};
use super::{View, font};
use crate::scene::{Aim, Layer, Pose};
use crate::support::units;

const MARGIN_PT: f64 = 16.0;
/// The sizes that a title and a credit try, until it takes no more than its share of the height.
const TITLE_PT: [f64; 4] = [24.0, 20.0, 17.0, 14.0];
const CREDIT_PT: [f64; 3] = [11.0, 9.5, 8.0];
const MOST_HEIGHT_SHARE: f32 = 0.25;
/// The window keeps its compass in the top right corner.
const COMPASS_PT: f64 = 48.0;

/// What the layers have to say.
#[derive(Clone, Default)]
pub struct Furniture {
    pub legend: Vec<LegendEntry>,
    /// Where the middle of the picture is, in words.
    pub whereabouts: Option<String>,
    pub notes: Vec<String>,
    pub credits: Vec<String>,
}

/// The shapes, and the room that they take.
pub fn lay_out(view: &View, furniture: &Furniture) -> (Vec<Shape>, Vec<Room>) {
    let mut sheet = Sheet::new(view);
    let size_px = view.camera.size_px.as_vec2();
    let margin_px = sheet.px(MARGIN_PT);
    let mut free = Room { min_px: Vec2::splat(margin_px), max_px: size_px - margin_px };
    let width_px = free.size_px().x.max(sheet.px(40.0));

    // It is small already, and must stay legible.
    let sizes_pt = CREDIT_PT.map(|size_pt| size_pt / sheet.scale);
    let (credit, size_pt) = fit(&sheet, &furniture.credits.join(" · "), &sizes_pt, width_px);
    let corner_px = size_px - view.px(6.0);
    let top_px = sheet.lines_above(&credit, corner_px, Anchor::End, size_pt, sheet.style.ink);
    // A short credit leaves the other corner to the caption.
    let mut caption_bottom_px = free.max_px.y;
    free.max_px.y = free.max_px.y.min(top_px - sheet.px(4.0));
    if !view.scene.draws(Layer::Caption) {
        return sheet.finish();
    }
    free.min_px.y = title(&mut sheet, margin_px, width_px).max(free.min_px.y);

    let lines = caption_lines(&sheet, furniture, width_px);
    let size_of = |line: &str| font::width_px(line, sheet.px(BODY_PT)) + sheet.px(12.0);
    let reach_px = margin_px + lines.iter().map(|(line, _)| size_of(line)).fold(0.0, f32::max);
    if sheet.taken.iter().any(|room| room.max_px.y > free.max_px.y && room.min_px.x < reach_px) {
        caption_bottom_px = free.max_px.y;
    }
    let mut caption_top_px = caption_bottom_px;
    for (line, is_soft) in lines.iter().rev() {
        if caption_top_px - sheet.px(BODY_PT) * LINE_SPACING >= free.min_px.y {
            let colour = if *is_soft { sheet.style.soft_ink } else { sheet.style.ink };
            let bottom_px = Vec2::new(margin_px, caption_top_px);
            let line = std::slice::from_ref(line);
            caption_top_px = sheet.lines_above(line, bottom_px, Anchor::Start, BODY_PT, colour);
        }
    }

    // In a narrow picture the two bottom corners would run into each other.
    let mut right = free;
    let make_way = |right: &mut Room, width_px: f32| {
        if free.max_px.x - width_px < reach_px {
            right.max_px.y = right.max_px.y.min(caption_top_px - margin_px / 4.0);
        }
    };
    if let Some(bar) = scale_bar::ScaleBar::new(&sheet) {
        make_way(&mut right, bar.width_px(&sheet));
        right.max_px.y = bar.draw(&mut sheet, right);
    }
    let legend_px = legend::width_px(&sheet, &furniture.legend, width_px);
    make_way(&mut right, legend_px);
    let legend_room = clear_of_geometry(&sheet, right, legend_px);
    right.max_px.y = legend::draw(&mut sheet, &furniture.legend, legend_room);

    let left = Room { max_px: free.max_px.with_y(caption_top_px - margin_px / 2.0), ..free };
    let below_compass_px = free.min_px.y.max(view.px(MARGIN_PT + COMPASS_PT));
    locator::draw(
        &mut sheet,
        left,
        Room { min_px: right.min_px.with_y(below_compass_px), ..right },
    );
    sheet.finish()
}

/// Framing leaves room for the legend. Where it could not leave enough, the legend is cut short.
fn clear_of_geometry(sheet: &Sheet, mut free: Room, legend_width_px: f32) -> Room {
    let scene = &sheet.view.scene;
    if let Pose { aim: Aim::Box(bounds), height_m: None, .. } = scene.pose
        && let Some(framed) = sheet.extent(bounds).filter(|_| scene.has_geometry())
        && framed.max_px.x > free.max_px.x - legend_width_px
    {
        // The line that names the cover stays, even under a box too large to frame.
        let one_row_px = sheet.px(BODY_PT * f64::from(LINE_SPACING) + 15.0);
        free.min_px.y = (framed.max_px.y + 1.0).min(free.max_px.y - one_row_px).max(free.min_px.y);
    }
    free
}

/// The lines of a text at the largest size at which it takes no more than its share of the height.
fn fit(sheet: &Sheet, text: &str, sizes_pt: &[f64], width_px: f32) -> (Vec<String>, f64) {
    let mut fitted = (Vec::new(), 0.0);
    for &size_pt in sizes_pt {
        fitted = (font::wrap(text, sheet.px(size_pt), width_px), size_pt);
        if fitted.0.len() <= most_lines(sheet, size_pt) {
            break;
        }
    }
    fitted
}

fn most_lines(sheet: &Sheet, size_pt: f64) -> usize {
    let room_px = sheet.view.camera.size_px.y as f32 * MOST_HEIGHT_SHARE;
    ((room_px / sheet.px(size_pt) / LINE_SPACING) as usize).max(1)
}

/// Returns the y below it.
fn title(sheet: &mut Sheet, margin_px: f32, width_px: f32) -> f32 {
    let width_px = (width_px - sheet.view.px(COMPASS_PT)).max(width_px / 2.0);
    let (mut lines, size_pt) = fit(sheet, &sheet.view.scene.title, &TITLE_PT, width_px);
    let most = most_lines(sheet, size_pt);
    if lines.len() > most {
        lines.truncate(most);
        lines[most - 1].push('…');
    }
    let bottom_px = margin_px / 2.0 + lines.len() as f32 * sheet.px(size_pt) * LINE_SPACING;
    let (corner_px, ink) = (Vec2::new(margin_px, bottom_px), sheet.style.ink);
    sheet.lines_above(&lines, corner_px, Anchor::Start, size_pt, ink);
    bottom_px + margin_px / 4.0
}

/// From the top, each with whether it is a mere note.
fn caption_lines(sheet: &Sheet, furniture: &Furniture, width_px: f32) -> Vec<(String, bool)> {
    let notes = furniture.notes.iter().rev().map(|note| (note.clone(), true));
    let main = furniture.whereabouts.iter().cloned().chain([caption(sheet.view)]);
    let wrap = |(text, is_soft): (String, bool)| {
        font::wrap(&text, sheet.px(BODY_PT), width_px).into_iter().map(move |line| (line, is_soft))
    };
    notes.chain(main.map(|text| (text, false))).flat_map(wrap).collect()
}

/// `XYZ · level 2 · 16 tiles (4 × 4)`.
fn caption(view: &View) -> String {
    let (grid, level) = (view.scene.grid, view.scene.grid.at(view.asked_level));
    let sides = level.lattice().map(|lattice| {
        format!(" ({} × {})", units::count(lattice.columns()), units::count(lattice.rows()))
    });
    let (count, sides) = (grid.counted(level.cell_count()), sides.unwrap_or_default());
    format!("{} · level {} · {count}{sides}", grid.title(), view.asked_level)
}
