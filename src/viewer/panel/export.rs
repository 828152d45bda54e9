//! Pictures from the window: the screenshot button and the export dialog. Drawing and writing
//! happen on another thread, so the window stays live.

use std::path::{Path, PathBuf};

use anyhow::Result;
use bevy::prelude::*;
use bevy_egui::{EguiClipboard, egui};

use super::widgets;
use crate::export::Raster;
use crate::scene::{self, Background, Scene, Size};
use crate::viewer::Studio;
use crate::viewer::window::{Job, Session, SharedGpu, Waker, files};

const FORMATS: [(&str, &str); 3] = [("PNG", "png"), ("JPEG", "jpg"), ("SVG", "svg")];

/// The export dialog's choices, which are kept between uses.
#[derive(Resource, Clone)]
struct Choices {
    is_open: bool,
    size: Size,
    scale: f64,
    extension: &'static str,
    is_transparent: bool,
}

enum Outcome {
    Saved(PathBuf),
    ToCopy(Raster),
}

#[derive(Resource, Default)]
struct Jobs {
    running: Vec<Option<Job<Outcome>>>,
    /// Screenshots that may not be on disk yet, whose names must not be used again.
    screenshots: Vec<PathBuf>,
}

impl Drop for Jobs {
    /// Closing the window must not lose a picture that is still being saved.
    fn drop(&mut self) {
        self.running.iter_mut().flatten().for_each(Job::wait);
    }
}

pub fn plugin(app: &mut App) {
    let Scene { size, scale, .. } = app.world().resource::<Session>().scene;
    app.insert_resource(Choices {
        is_open: false,
        size,
        scale,
        extension: "png",
        is_transparent: false,
    })
    .init_resource::<Jobs>()
    .add_systems(Update, finish_jobs);
}

/// Saves what is on screen under a new name, in the working folder if the program was started
/// from a terminal, and otherwise among the user's pictures.
pub fn save_screenshot(world: &mut World) {
    let session = world.resource::<Session>();
    let (scene, stem) = (session.on_screen(), file_stem(session));
    let working = std::env::current_dir()
        .ok()
        .filter(|folder| folder.parent().is_some() && Some(folder) != dirs::home_dir().as_ref());
    let folder = working
        .or_else(|| dirs::picture_dir().filter(|folder| folder.is_dir()))
        .or_else(dirs::home_dir)
        .unwrap_or_default();
    let mut jobs = world.resource_mut::<Jobs>();
    let mut paths = (1..).map(|number| {
        folder.join(if number == 1 {
            format!("{stem}.png")
        } else {
            format!("{stem}-{number}.png")
        })
    });
    if let Some(path) =
        paths.find(|path| path.symlink_metadata().is_err() && !jobs.screenshots.contains(path))
    {
        jobs.screenshots.push(path.clone());
        save(world, scene, path);
    }
}

pub fn copy_command(world: &mut World) {
    let session = world.resource::<Session>();
    let command = scene::command::shot_command(
        &session.on_screen(),
        &format!("{}-shot.png", file_stem(session)),
    );
    world.resource_mut::<EguiClipboard>().set_text(&command);
    world.resource_mut::<Session>().tell("Copied the command for this view");
}

/// Opens the export dialog.
pub fn open(world: &mut World) {
    world.resource_mut::<Choices>().is_open = true;
}

pub fn show_dialog(context: &egui::Context, world: &mut World) {
    let mut choices = world.resource::<Choices>().clone();
    if !choices.is_open {
        return;
    }
    let modal = egui::Modal::new("export".into())
        .frame(egui::Frame::window(&context.global_style()))
        .show(context, |ui| {
            ui.set_width(340.0);
            ui.heading("Export a figure");
            let scene = controls(ui, &mut choices, world.resource::<Session>());
            ui.add_space(4.0);
            ui.columns_const(|[cancel, copy, save_as]| {
                if widgets::wide_button(save_as, "Save…", true).clicked() {
                    let name =
                        format!("{}.{}", file_stem(world.resource::<Session>()), choices.extension);
                    files::ask_to_save(world, "Export the figure", &name, move |world, path| {
                        save(world, scene, path)
                    });
                } else if widgets::wide_button(copy, "Copy", false)
                    .on_hover_text("Put the picture on the clipboard")
                    .clicked()
                {
                    start(world, move |studio| studio.draw(&scene).map(Outcome::ToCopy));
                } else if !widgets::wide_button(cancel, "Cancel", false).clicked() {
                    return;
                }
                choices.is_open = false;
            });
        });
    choices.is_open &= !modal.should_close();
    world.insert_resource(choices);
}

/// Shows the choices, and returns the scene that they make.
fn controls(ui: &mut egui::Ui, choices: &mut Choices, session: &Session) -> Scene {
    widgets::row(ui, "Size", |ui| {
        ui.add(egui::DragValue::new(&mut choices.size.width).range(1..=Size::MAX_SIDE));
        ui.weak("×");
        ui.add(egui::DragValue::new(&mut choices.size.height).range(1..=Size::MAX_SIDE));
        if ui.button("As window").clicked() {
            choices.size = session.on_screen().size;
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
        session.scene.background.filter(|&background| background != Background::Transparent);
    let background =
        if can_be_clear && choices.is_transparent { Some(Background::Transparent) } else { opaque };
    let scene =
        Scene { size: choices.size, scale: choices.scale, background, ..session.destination() };
    widgets::row(ui, "Picture", |ui| {
        ui.label(format!("{} × {} px", scene.size_px().x, scene.size_px().y))
    });
    scene
}

fn file_stem(session: &Session) -> String {
    format!("tileglobe-{}-z{}", session.scene.scheme, session.view().asked_level)
}

fn save(world: &mut World, scene: Scene, path: PathBuf) {
    start(world, move |studio| {
        studio.save(&scene, Path::new(&path)).map(|()| Outcome::Saved(path))
    });
}

fn start(world: &mut World, job: impl FnOnce(&mut Studio) -> Result<Outcome> + Send + 'static) {
    let gpu = (*world.resource::<SharedGpu>()).clone();
    let job = world.resource::<Waker>().job(move |_| job(&mut Studio::on(gpu)));
    world.resource_mut::<Jobs>().running.push(Some(job));
    world.resource_mut::<Session>().tell("Drawing the picture…");
}

fn finish_jobs(
    mut jobs: ResMut<Jobs>,
    mut session: ResMut<Session>,
    mut clipboard: ResMut<EguiClipboard>,
) {
    jobs.running.retain_mut(|job| {
        let Some(result) = Job::take_result(job) else { return true };
        match result {
            Ok(Outcome::Saved(path)) => session.tell(format!("Saved {}", path.display())),
            Ok(Outcome::ToCopy(raster)) => {
                let size = [raster.width as usize, raster.height as usize];
                clipboard.set_image(&egui::ColorImage::from_rgba_unmultiplied(
                    size,
                    &raster.into_rgba(),
                ));
                session.tell("Copied the picture");
            }
            Err(error) => session.complain(&error),
        }
        false
    });
}
