//! Everything that egui draws: the side panel, and what floats over the globe.
//!
//! A section is a function of a `Ui` and the `World`, in a file of its own.

mod compare;
mod cover;
pub mod export;
mod figure;
mod grid;
mod help;
mod hud;
mod imagery;
pub mod inspector;
mod layers;
pub mod relatives;
pub mod search;
pub mod teaching;
pub mod theme;
mod tileset;
pub mod widgets;

use bevy::prelude::*;
use bevy_egui::egui::{self, Sense, Ui};
use bevy_egui::{EguiContext, EguiPrimaryContextPass, PrimaryEguiContext};

use super::window::{Session, files, keys, pointer};

const PANEL_WIDTH_PT: f32 = 320.0;

/// Which of the window's own parts are open.
#[derive(Resource, Default)]
pub struct Dialogs {
    pub shows_keys: bool,
    pub hides_panel: bool,
}

pub fn plugin(app: &mut App) {
    app.init_resource::<Dialogs>()
        .init_resource::<search::Search>()
        .add_plugins((cover::plugin, export::plugin))
        .add_plugins(teaching::plugin)
        .add_systems(EguiPrimaryContextPass, show);
}

/// The panel, from the top: the scheme and zoom first, and the rest folded away.
fn sections(ui: &mut Ui, world: &mut World) {
    grid::show(ui, world);
    search::show(ui, world);
    inspector::section(ui, world);
    cover::section(ui, world);
    imagery::section(ui, world);
    widgets::section(ui, "Layers", |ui| layers::show(ui, world));
    widgets::section(ui, "Compare", |ui| compare::show(ui, world));
    widgets::section(ui, "Figure", |ui| figure::show(ui, world));
    teaching::sections(ui, world);
}

/// Whether the theme is set, and whether a widget had the keyboard when the last frame ended.
#[derive(Default)]
struct Carried {
    is_themed: bool,
    was_focused: bool,
}

fn show(world: &mut World, mut carried: Local<Carried>) {
    let mut contexts = world.query_filtered::<&mut EguiContext, With<PrimaryEguiContext>>();
    let Ok(context) = contexts.single_mut(world).map(|mut context| context.get_mut().clone())
    else {
        return;
    };
    if !std::mem::replace(&mut carried.is_themed, true) {
        theme::install(&context);
    }
    keys::handle(&context, world, carried.was_focused);

    let root = egui::UiBuilder::new()
        .layer_id(egui::LayerId::background())
        .max_rect(context.viewport_rect());
    let mut ui = Ui::new(context.clone(), "window".into(), root);
    teaching::show_beside(&mut ui, world);
    if !world.resource::<Dialogs>().hides_panel {
        let frame = egui::Frame::NONE.fill(theme::PANEL);
        egui::Panel::left("panel")
            .resizable(false)
            .exact_size(PANEL_WIDTH_PT)
            .frame(frame)
            .show_inside(&mut ui, |ui| side_panel(ui, world));
    }

    let canvas =
        ui.interact(ui.available_rect_before_wrap(), "globe".into(), Sense::CLICK | Sense::DRAG);
    let mut session = world.resource_mut::<Session>();
    (session.canvas, session.pixels_per_point) = (canvas.rect, context.pixels_per_point());
    pointer::navigate(&canvas, world);
    hud::show(&canvas, world);
    teaching::show_over(&canvas, world);
    imagery::ask_consent(&context, world);
    help::show(&context, world);
    export::show_dialog(&context, world);
    files::show_dialog(&context, world);
    carried.was_focused =
        context.memory(|memory| memory.focused().is_some()) || egui::Popup::is_any_open(&context);
}

fn side_panel(ui: &mut Ui, world: &mut World) {
    let padded = egui::Frame::NONE.inner_margin(egui::Margin::symmetric(16, 12));
    egui::Panel::bottom("actions").frame(padded).show_inside(ui, |ui| {
        ui.columns_const(|[left, right]| {
            if widgets::wide_button(left, "Reset view", false)
                .on_hover_text("Back to the whole globe (R)")
                .clicked()
            {
                world.resource_mut::<Session>().reset_view();
            }
            if widgets::wide_button(right, "Save screenshot", false)
                .on_hover_text("A PNG of the globe as it is now (Ctrl+S)")
                .clicked()
            {
                export::save_screenshot(world);
            }
        });
    });
    egui::ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
        padded.show(ui, |ui| {
            help::header(ui, world);
            sections(ui, world);
        });
    });
}
