//! The dialog for exporting a figure.

use bevy::prelude::*;
use bevy_egui::egui;

use super::widgets;
use crate::scene::{Background, Scene, Size};
use crate::viewer::commands::{DialogCommand, ExportCommand, LayoutCommand, Outbox, Saveable};
use crate::viewer::state::{CurrentView, Layout, Screen, ShownScene};

const FORMATS: [(&str, &str); 3] = [("PNG", "png"), ("JPEG", "jpg"), ("SVG", "svg")];

/// They are kept between uses.
#[derive(Resource)]
pub struct Choices {
    size: Size,
    scale: f64,
    extension: &'static str,
    is_transparent: bool,
}

pub fn plugin(app: &mut App) {
    let Scene { size, scale, .. } = app.world().resource::<ShownScene>().scene;
    app.insert_resource(Choices { size, scale, extension: "png", is_transparent: false });
}

pub fn show(
    screen: Res<Screen>,
    layout: Res<Layout>,
    current: CurrentView,
    mut choices: ResMut<Choices>,
    mut outbox: Outbox,
) {
    if !layout.shows_export {
        return;
    }
    let frame = egui::Frame::window(&screen.context.global_style());
    let modal = egui::Modal::new("export".into()).frame(frame).show(&screen.context, |ui| {
        ui.set_width((screen.context.content_rect().width() - 44.0).min(340.0));
        ui.heading("Export a figure");
        let scene = Box::new(controls(ui, &mut choices, &current));
        ui.add_space(4.0);
        ui.columns_const(|[cancel, copy, save_as]| {
            if widgets::wide_button(save_as, "Save…", true).clicked() {
                let name = format!("{}.{}", current.file_stem(), choices.extension);
                let what = Saveable::Figure(scene);
                outbox.send(DialogCommand::Save { title: "Export the figure", name, what });
            } else if widgets::action(copy, "Copy", "Put the picture on the clipboard") {
                outbox.send(ExportCommand::CopyFigure(scene));
            } else {
                return widgets::wide_button(cancel, "Cancel", false).clicked();
            }
            true
        })
    });
    if modal.inner || modal.should_close() {
        outbox.send(LayoutCommand::ShowExport(false));
    }
}

/// Shows the choices, and returns the scene that they make.
fn controls(ui: &mut egui::Ui, choices: &mut Choices, current: &CurrentView) -> Scene {
    widgets::row(ui, "Size", |ui| {
        ui.add(egui::DragValue::new(&mut choices.size.width).range(1..=Size::MAX_SIDE));
        ui.weak("×");
        ui.add(egui::DragValue::new(&mut choices.size.height).range(1..=Size::MAX_SIDE));
        if ui.button("As window").clicked() {
            choices.size = current.on_screen().size;
        }
    });
    let most_scale = (f64::from(Size::MAX_SIDE)
        / f64::from(choices.size.width.max(choices.size.height)))
    .floor()
    .min(8.0);
    widgets::row(ui, "Scale", |ui| {
        widgets::slider(ui, &mut choices.scale, 1.0..=most_scale, "×")
            .on_hover_text("Enlarges lines and text with the picture")
    });
    choices.scale = choices.scale.min(most_scale);
    widgets::row(ui, "Format", |ui| {
        for (name, extension) in FORMATS {
            if ui.add(egui::Button::new(name).selected(choices.extension == extension)).clicked() {
                choices.extension = extension;
            }
        }
    });
    let can_be_clear = choices.extension != "jpg";
    widgets::row(ui, "Background", |ui| {
        ui.add_enabled(
            can_be_clear,
            egui::Checkbox::new(&mut choices.is_transparent, "Transparent"),
        )
    });

    let opaque =
        current.scene.background.filter(|&background| background != Background::Transparent);
    let background =
        if can_be_clear && choices.is_transparent { Some(Background::Transparent) } else { opaque };
    let scene =
        Scene { size: choices.size, scale: choices.scale, background, ..current.destination() };
    widgets::row(ui, "Picture", |ui| {
        ui.label(format!("{} × {} px", scene.size_px().x, scene.size_px().y))
    });
    scene
}
