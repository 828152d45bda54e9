//! The selected, highlighted and hovered tiles, and the marked point.

use glam::Vec2;

use crate::draw::style::Colour;
use crate::draw::{Label, LegendEntry, Painter, Pen, Plane, Swatch, VisibleParts};
use crate::earth::LonLat;
use crate::grid::Cell;
use crate::scene::{Layer, Mark, framing};

/// A tile smaller than this on screen gets a marker, or it could not be found.
const LEAST_OUTLINE_PT: f64 = 7.0;
/// Children are only drawn in a parent of this size.
const LEAST_PARENT_PT: f64 = 60.0;
/// Palette entries for highlights, the most distinct first.
const HIGHLIGHT_ORDER: [usize; 6] = [3, 1, 2, 6, 4, 5];
const LINE_PT: f32 = 19.0;
/// From a marked point to the middle of its name.
const NAME_RISE_PT: f32 = -15.0;

pub fn paint(painter: &mut Painter, hovered: Option<Cell>) {
    let (scene, style) = (&painter.view.scene, painter.view.style);
    if let Some(cell) = hovered.filter(|&cell| Some(cell) != scene.selected) {
        painter.fill_cells(Plane::UnderGrid, style.ink.faded(0.13), [cell]);
        painter.outline_cells(Plane::OverGrid, Pen::plain(1.5, style.ink), [cell]);
    }
    for ((name, cell), entry) in scene.highlights.iter().zip(HIGHLIGHT_ORDER.into_iter().cycle()) {
        mark(painter, *cell, style.palette[entry], 0.45);
        let id = cell.to_string();
        let text = if *name == id { id } else { format!("{name} ({id})") };
        painter.legend(LegendEntry { swatch: Swatch::Area(style.palette[entry]), text });
    }
    if let Some(cell) = scene.selected {
        // Once the tile fills the picture, its wash would only hide the ground.
        let share = painter.view.tile_pt(cell.grid_level()) * painter.view.scale
            / painter.view.camera.size_px.y;
        show_misfit(painter, cell);
        mark(
            painter,
            cell,
            style.accent,
            (0.2 - 0.1 * painter.view.map_share) * (1.5 - share).clamp(0.0, 1.0),
        );
    }
    if let Some(Mark::Point(point, name)) =
        scene.mark.as_ref().filter(|_| scene.draws(Layer::Labels))
    {
        mark_point(painter, *point, name);
    }
}

/// Where children do not fill their parent, they are drawn over it.
fn show_misfit(painter: &mut Painter, parent: Cell) {
    let (view, children) = (painter.view, parent.children());
    let is_roomy = view.tile_pt(parent.grid_level()) >= LEAST_PARENT_PT;
    if parent.grid().nests() || children.is_empty() || !is_roomy || !view.scene.draws(Layer::Grid) {
        return;
    }
    let colour = view.style.accent.faded(0.55);
    let text = format!("{} children, which do not quite fill their parent", children.len());
    painter.outline_cells(Plane::OverGrid, Pen::plain(0.9, colour), children);
    painter.legend(LegendEntry { swatch: Swatch::Line(colour), text });
}

fn mark(painter: &mut Painter, cell: Cell, colour: Colour, wash_opacity: f64) {
    let view = painter.view;
    let tile_pt = view.tile_pt(cell.grid_level());
    if tile_pt < LEAST_OUTLINE_PT {
        painter.dots(Plane::OverGrid, 4.0, colour, [cell.center_deg()]);
    } else {
        painter.fill_cells(Plane::UnderGrid, colour.faded(wash_opacity), [cell]);
        painter.outline_cells(
            Plane::OverGrid,
            Pen::cased((tile_pt / 12.0).clamp(1.5, 3.0), colour),
            [cell],
        );
    }
    if view.scene.draws(Layer::Labels) {
        label(painter, cell, tile_pt);
    }
}

/// The tile's id, and above it the one that it was asked for by.
fn label(painter: &mut Painter, cell: Cell, tile_pt: f64) {
    let (view, scene) = (painter.view, &painter.view.scene);
    let id = |key| cell.id(key).filter(|id| !id.is_empty());
    let asked = match scene.mark {
        Some(Mark::Id(marked, key)) if cell == marked.into() => id(key),
        _ => None,
    };
    let mut lines = Vec::from_iter(asked);
    lines.push(cell.label(scene.label_id));
    lines.dedup();
    let longest = lines.iter().max_by_key(|line| line.len()).cloned().unwrap_or_default();
    let fits_inside = tile_pt > 9.0 * longest.len() as f64;
    // Above a tile in a small picture there is room for one line.
    if !fits_inside && framing::furniture_scale(view.camera.size_px / view.scale) < 1.0 {
        lines.truncate(1);
    }
    let Some(Label { point_deg, .. }) =
        VisibleParts::new(view).keep_in_sight(cell, Label::new(longest, cell.center_deg()))
    else {
        return;
    };

    let half_pt = LINE_PT * lines.len() as f32 / 2.0;
    let mut middle_pt = if fits_inside { 0.0 } else { -(tile_pt as f32 / 2.0 + 6.0 + half_pt) };
    // It makes way for a marked point and its name, by going above or below them.
    let pixel = |point_deg| painter.pixel(Plane::OverGrid, point_deg);
    if let Some(Mark::Point(point, _)) = scene.mark
        && let Some((dot_px, own_px)) =
            pixel([point.lon_deg(), point.lat_deg()]).zip(pixel(point_deg))
    {
        let dot_pt = (dot_px - own_px) / view.px(1.0);
        let (above_pt, below_pt) =
            (dot_pt.y + NAME_RISE_PT - 12.0 - half_pt, dot_pt.y + 8.0 + half_pt);
        if dot_pt.x.abs() < 150.0 && (above_pt..below_pt).contains(&middle_pt) {
            let is_above = !fits_inside || middle_pt < above_pt.midpoint(below_pt);
            middle_pt = if is_above { above_pt } else { below_pt };
        }
    }
    for (index, line) in lines.into_iter().enumerate() {
        let offset_pt = Vec2::Y * (middle_pt - half_pt + LINE_PT * (index as f32 + 0.5));
        painter.label(Label { offset_pt, importance: 9, ..Label::new(line, point_deg) });
    }
}

fn mark_point(painter: &mut Painter, point: LonLat, name: &str) {
    let point_deg = [point.lon_deg(), point.lat_deg()];
    painter.dots(Plane::OverGrid, 4.5, painter.view.style.accent, [point_deg]);
    if !name.is_empty() {
        let offset_pt = Vec2::Y * NAME_RISE_PT;
        painter.label(Label {
            offset_pt,
            size_pt: 15.0,
            importance: 11,
            ..Label::new(name, point_deg)
        });
    }
}
