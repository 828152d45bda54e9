//! The side panel: the scheme, zoom and search stay at the top, and the rest is folded away.

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;
use bevy_egui::egui::{self, Ui};

use super::compare::CompareSection;
use super::cover::CoverSection;
use super::figure::FigureSection;
use super::grid::GridSection;
use super::help::Header;
use super::imagery::ImagerySection;
use super::inspector::TileSection;
use super::layers::LayersSection;
use super::search::SearchBox;
use super::teaching::catalogue::LessonsSection;
use super::teaching::layers::TeachingSection;
use super::values::ValuesSection;
use super::{theme, widgets};
use crate::viewer::commands::{CameraCommand, ExportCommand, Outbox};
use crate::viewer::state::{Layout, Screen};

const WIDTH_PT: f32 = 320.0;
/// In a lower panel the top scrolls too, or it would leave no room for the rest.
const LEAST_HEIGHT_TO_KEEP_TOP_PT: f32 = 380.0;

/// From the top. A set lets two sections name one resource, though one of them writes it.
#[derive(SystemParam)]
pub struct Sections<'w, 's> {
    header: Header<'w, 's>,
    grid: GridSection<'w, 's>,
    search_and_tile: ParamSet<'w, 's, (SearchBox<'static, 'static>, TileSection<'static, 'static>)>,
    cover: CoverSection<'w, 's>,
    values: ValuesSection<'w, 's>,
    imagery: ImagerySection<'w, 's>,
    layers: LayersSection<'w, 's>,
    compare: CompareSection<'w, 's>,
    figure: FigureSection<'w, 's>,
    teaching: TeachingSection<'w, 's>,
    lessons: LessonsSection<'w, 's>,
}

impl Sections<'_, '_> {
    fn show_top(&mut self, ui: &mut Ui) {
        self.header.show(ui);
        self.grid.show(ui);
        self.search_and_tile.p0().show(ui);
    }

    fn show_rest(&mut self, ui: &mut Ui) {
        self.search_and_tile.p1().show(ui);
        self.cover.show(ui);
        self.values.show(ui);
        self.imagery.show(ui);
        widgets::section(ui, "Layers", |ui| self.layers.show(ui));
        widgets::section(ui, "Compare", |ui| self.compare.show(ui));
        widgets::section(ui, "Figure", |ui| self.figure.show(ui));
        widgets::section(ui, "Teaching layers", |ui| self.teaching.show(ui));
        self.lessons.show(ui);
    }
}

pub fn show(
    mut screen: ResMut<Screen>,
    layout: Res<Layout>,
    mut sections: Sections,
    mut outbox: Outbox,
) {
    if layout.hides_panel {
        return;
    }
    let padded = egui::Frame::NONE.inner_margin(egui::Margin::symmetric(16, 12));
    screen.lay_out("side", |ui| {
        let panel = widgets::sheet(ui, &layout, "panel above")
            .unwrap_or_else(|| egui::Panel::left("panel").resizable(false).exact_size(WIDTH_PT));
        panel.frame(egui::Frame::NONE.fill(theme::PANEL)).show_inside(ui, |ui| {
            let actions = egui::Panel::bottom("actions").frame(padded);
            actions.show_inside(ui, |ui| show_actions(ui, &mut outbox));
            let padding = |top, bottom| {
                egui::Frame::NONE.inner_margin(egui::Margin { top, bottom, ..padded.inner_margin })
            };
            let keeps_top = ui.available_height() >= LEAST_HEIGHT_TO_KEEP_TOP_PT;
            if keeps_top {
                padding(12, 0).show(ui, |ui| sections.show_top(ui));
            }
            egui::ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
                if !keeps_top {
                    padding(12, 0).show(ui, |ui| sections.show_top(ui));
                }
                padding(0, 12).show(ui, |ui| sections.show_rest(ui));
            });
        });
    });
}

fn show_actions(ui: &mut Ui, outbox: &mut Outbox) {
    ui.columns_const(|[left, right]| {
        if widgets::action(left, "Reset view", "Back to the whole globe (R)") {
            outbox.send(CameraCommand::Reset);
        }
        if widgets::action(right, "Save screenshot", "A PNG of the globe as it is now (Ctrl+S)") {
            outbox.send(ExportCommand::Screenshot);
        }
    });
}
