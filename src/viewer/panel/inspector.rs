//! The selected tile's facts. A click copies any of them.

use bevy::ecs::system::SystemParam;
use bevy::prelude::{Res, ResMut};
use bevy_egui::egui::{self, FontId, Sense, Ui, vec2};

use super::search::Found;
use super::teaching::layers;
use super::teaching::working::{self, Start};
use super::tileset::SelectedImagery;
use super::{relatives, theme, values, widgets};
use crate::export::facts::{Facts, Row};
use crate::grid::Cell;
use crate::scene::Overlay;
use crate::viewer::commands::{CopyCommand, Outbox};
use crate::viewer::stage::OpenValues;
use crate::viewer::state::ShownScene;

const ROW_HEIGHT_PT: f32 = 19.0;
const FONT_PT: f32 = 12.5;

#[derive(SystemParam)]
pub struct TileSection<'w, 's> {
    shown: Res<'w, ShownScene>,
    found: Res<'w, Found>,
    imagery: SelectedImagery<'w, 's>,
    values: Res<'w, OpenValues>,
    start: ResMut<'w, Start>,
    outbox: Outbox<'w, 's>,
}

impl TileSection<'_, '_> {
    /// The section unfolds when a tile is selected after none was.
    pub fn show(&mut self, ui: &mut Ui) {
        const HINT: &str = "Click a tile or search for one, to see its ids, bounds and size.";
        let selected = self.shown.scene.selected;
        widgets::section_with_news(ui, "Tile", selected.is_some(), |ui| match selected {
            Some(cell) => self.show_facts(ui, cell),
            None => _ = widgets::note(ui, HINT),
        });
    }

    fn show_facts(&mut self, ui: &mut Ui, cell: Cell) {
        let (scene, outbox) = (&self.shown.scene, &mut self.outbox);
        let facts = Facts { cell, reading: self.found.reading_of(cell), compare: scene.compare };
        for note in facts.notes() {
            ui.add(
                egui::Label::new(egui::RichText::new(note).small().color(theme::WARNING)).wrap(),
            );
        }
        self.imagery.show_inside(ui, scene, outbox);
        rows(ui, outbox, "", &facts.id_rows());
        let tallies = self.values.tallies.as_ref();
        if let Some((heading, own)) = tallies.and_then(|all| values::standing_rows(all, cell)) {
            rows(ui, outbox, &heading, &own);
        }
        relatives::show(ui, cell, outbox);
        if let Some((level, overlap)) = facts.overlaps() {
            relatives::show_overlaps(ui, level, &overlap, &self.shown, outbox);
        }
        self.imagery.show(ui, scene);
        rows(ui, outbox, "Where", &facts.place_rows());
        rows(ui, outbox, "In other grids, at a like size", &facts.counterpart_rows());
        rows(ui, outbox, "Searched for", &facts.query_rows());
        rows(ui, outbox, "Size on the ground", &facts.size_rows());
        rows(ui, outbox, "Bounds in degrees", &facts.degree_rows());
        rows(ui, outbox, "Corners (lat, lon)", &facts.corner_rows());
        if let Some((crs, metre_rows)) = facts.metre_rows() {
            rows(ui, outbox, &format!("Bounds in Mercator metres ({crs})"), &metre_rows);
        }
        rows(ui, outbox, "Tile URLs", &facts.link_rows());
        if widgets::action(ui, "Copy as GeoJSON", "Its outline as a feature (J)") {
            outbox.send(CopyCommand::SelectedGeoJson);
        }
        widgets::fold(ui, "Worked calculation", |ui| {
            let working = self.start.choose(ui, cell, facts.reading);
            layers::switch(ui, scene, Overlay::Ancestors, outbox);
            working::show(ui, &working);
        });
    }
}

fn rows(ui: &mut Ui, outbox: &mut Outbox, heading: &str, rows: &[Row]) {
    if rows.is_empty() {
        return;
    }
    ui.vertical(|ui| {
        ui.spacing_mut().item_spacing.y = 0.0;
        if !heading.is_empty() {
            widgets::subheading(ui, heading);
        }
        for row in rows {
            if copyable(ui, row).clicked() {
                let text = row.exact.clone();
                outbox.send(CopyCommand::Text { described: text.clone(), text });
            }
        }
    });
}

/// A label at the left and its value at the right. Words that are too long wrap, and a URL loses
/// its start.
fn copyable(ui: &mut Ui, row: &Row) -> egui::Response {
    let font = FontId::proportional(FONT_PT);
    let one_line = |text: &str| {
        ui.painter().layout_no_wrap(text.to_owned(), font.clone(), egui::Color32::PLACEHOLDER)
    };
    let label = one_line(&row.label);
    let room_pt = ui.available_width() - label.size().x - 10.0;
    let endings = row.shown.char_indices().skip(1).map(|(at, _)| format!("…{}", &row.shown[at..]));
    let value = std::iter::once(row.shown.clone())
        .chain(endings)
        .find(|text| text.contains(' ') || one_line(text).size().x <= room_pt)
        .unwrap_or_default();
    let mut job = egui::text::LayoutJob::simple(value, font, egui::Color32::PLACEHOLDER, room_pt);
    job.halign = egui::Align::RIGHT;
    let value = ui.painter().layout_job(job);
    let spare_pt = ROW_HEIGHT_PT - label.size().y;
    let size_pt = vec2(ui.available_width(), value.size().y + spare_pt);
    let (rect, response) = ui.allocate_exact_size(size_pt, Sense::click());
    response.widget_info(|| {
        egui::WidgetInfo::labeled(
            egui::WidgetType::Button,
            true,
            format!("{}: {}", row.label, row.shown),
        )
    });
    if response.gained_focus() {
        response.scroll_to_me(None);
    }
    let painter = ui.painter();
    let is_active = response.hovered() || response.has_focus();
    if is_active {
        painter.rect_filled(rect.expand2(vec2(5.0, 0.0)), 4.0, theme::RAISED);
    }
    let (colour, drop_pt) = (if is_active { theme::ACCENT } else { theme::TEXT }, spare_pt / 2.0);
    painter.galley(rect.left_top() + vec2(0.0, drop_pt), label, theme::SOFT_TEXT);
    painter.galley(rect.right_top() + vec2(0.0, drop_pt), value, colour);
    response
        .on_hover_cursor(egui::CursorIcon::PointingHand)
        .on_hover_text(format!("Copy {}", row.exact))
}
