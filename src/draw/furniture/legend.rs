//! The legend's card.

use glam::Vec2;

use super::sheet::{BODY_PT, LINE_SPACING, Sheet};
use crate::draw::font;
use crate::draw::room::Room;
use crate::draw::shape::{Anchor, Paths, Shape};
use crate::draw::style::Colour;
use crate::scene::framing::LEGEND_WIDTH_PT;

const SWATCH_PT: f64 = 22.0;
const PADDING_PT: [f64; 2] = [10.0, 7.0];

/// The sample beside a legend's text.
#[derive(Clone, Copy, Debug)]
pub enum Swatch {
    /// For a heading.
    None,
    Area(Colour),
    /// A frame, for ground that is left uncoloured.
    Empty,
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

impl LegendEntry {
    /// What its row needs besides the text.
    fn frame_pt(&self) -> f64 {
        2.0 * PADDING_PT[0]
            + if matches!(self.swatch, Swatch::None) { 0.0 } else { SWATCH_PT + 8.0 }
    }
}

pub fn width_px(sheet: &Sheet, entries: &[LegendEntry], most_px: f32) -> f32 {
    let width_px = |entry: &LegendEntry| {
        font::width_px(&entry.text, sheet.px(BODY_PT)) + sheet.px(entry.frame_pt())
    };
    entries
        .iter()
        .map(width_px)
        .fold(0.0, f32::max)
        .min(most_px)
        .min(sheet.px(LEGEND_WIDTH_PT - 16.0))
}

/// Draws as much as fits in the bottom right corner of `free`. Returns the y that is free above it.
pub fn draw(sheet: &mut Sheet, entries: &[LegendEntry], free: Room) -> f32 {
    let (size_px, style) = (sheet.px(BODY_PT), sheet.style);
    let (row_px, padding_px) =
        (size_px * LINE_SPACING, Vec2::from(PADDING_PT.map(|pt| sheet.px(pt))));
    let width_px = width_px(sheet, entries, free.size_px().x);
    let most_rows = ((free.size_px().y - 2.0 * padding_px.y) / row_px) as usize;

    let more;
    let mut rows: Vec<(&LegendEntry, bool, String)> = Vec::new();
    for entry in entries {
        let mut lines =
            font::wrap(&entry.text, size_px, width_px - sheet.px(entry.frame_pt() - 1.0));
        lines.resize(lines.len().max(1), String::new());
        rows.extend(lines.into_iter().enumerate().map(|(index, line)| (entry, index == 0, line)));
    }
    if most_rows < 2 {
        rows.truncate(most_rows);
    } else if rows.len() > most_rows {
        let left_out = rows.split_off(most_rows - 1);
        let count = left_out.iter().filter(|(_, is_first, _)| *is_first).count().max(1);
        more = LegendEntry { swatch: Swatch::None, text: format!("… and {count} more") };
        rows.push((&more, true, more.text.clone()));
    }
    if rows.is_empty() {
        return free.max_px.y;
    }

    let card_px = Vec2::new(width_px, row_px * rows.len() as f32 + 2.0 * padding_px.y);
    let card = Room { min_px: free.max_px - card_px, max_px: free.max_px };
    sheet.fill(card, style.halo);
    sheet.taken.push(card);
    let mut start_px = card.min_px.round() + padding_px;
    for (entry, is_first, line) in rows {
        if is_first {
            draw_swatch(sheet, entry.swatch, start_px + Vec2::Y * row_px / 2.0);
        }
        start_px.y += row_px;
        let indent_px = Vec2::X * (sheet.px(entry.frame_pt()) - 2.0 * padding_px.x);
        let ink = if matches!(entry.swatch, Swatch::None) { style.soft_ink } else { style.ink };
        sheet.write(&line, start_px + indent_px, Anchor::Start, size_px, ink);
    }
    card.min_px.y - sheet.px(8.0)
}

fn draw_swatch(sheet: &mut Sheet, swatch: Swatch, left_px: Vec2) {
    if matches!(swatch, Swatch::Empty) {
        let (rise_px, width_px) = (Vec2::Y * sheet.px(5.5), sheet.px(1.0));
        let right_px = left_px + Vec2::X * sheet.px(SWATCH_PT - 0.5);
        let paths =
            Paths::rectangle(left_px - rise_px + Vec2::X * width_px / 2.0, right_px + rise_px);
        sheet.shapes.push(Shape::Stroke { paths, width_px, colour: sheet.style.soft_ink });
    }
    // Each piece's start and end as shares of the width, its height, and its colour.
    let pieces: Vec<(f64, f64, f64, Colour)> = match swatch {
        Swatch::None | Swatch::Empty => Vec::new(),
        Swatch::Area(colour) => vec![(0.0, 1.0, 12.0, colour)],
        Swatch::Line(colour) => vec![(0.0, 1.0, 2.0, colour)],
        Swatch::Dashes(colour) => {
            [0.0, 0.38, 0.76].map(|from| (from, from + 0.24, 2.0, colour)).to_vec()
        }
        Swatch::Palette => {
            let quarters = [0.0, 0.25, 0.5, 0.75].into_iter().zip(sheet.view.grid_palette());
            quarters.map(|(from, colour)| (from, from + 0.25, 3.0, colour)).collect()
        }
    };
    for (from, to, height_pt, colour) in pieces {
        let corner = |share: f64, rise_pt: f64| {
            left_px + Vec2::new(sheet.px(share * SWATCH_PT), sheet.px(rise_pt))
        };
        let room =
            Room { min_px: corner(from, -height_pt / 2.0), max_px: corner(to, height_pt / 2.0) };
        sheet.fill(room, colour);
    }
}
