//! Files that are dropped on the window, or chosen in its dialog.

use std::path::{Path, PathBuf};

use bevy::prelude::*;
use bevy_egui::egui;
use egui_file_dialog::FileDialog;

use super::Session;
use crate::teach::lesson::Lesson;
use crate::viewer::open_file;
use crate::viewer::panel::teaching;

/// What to do with the path that the user picks.
type OnPick = Box<dyn FnOnce(&mut World, PathBuf) + Send + Sync>;

/// The file dialog, while it is open.
#[derive(Resource, Default)]
struct Picking(Option<(FileDialog, OnPick)>);

pub fn plugin(app: &mut App) {
    app.init_resource::<Picking>().add_systems(
        Update,
        |mut drops: MessageReader<FileDragAndDrop>, mut commands: Commands| {
            for drop in drops.read() {
                if let FileDragAndDrop::DroppedFile { path_buf, .. } = drop {
                    let path = path_buf.clone();
                    commands.queue(move |world: &mut World| open(world, &path));
                }
            }
        },
    );
}

/// Opens a file of any kind. If that fails, it says why and the view stays as it was.
pub fn open(world: &mut World, path: &Path) {
    if Lesson::is_in(path) {
        return teaching::open_lesson_file(world, path);
    }
    let mut session = world.resource_mut::<Session>();
    let mut scene = session.destination();
    match open_file(&mut scene, path) {
        Ok(()) => session.fly_to(scene),
        Err(error) => session.complain(&error),
    }
}

pub fn ask_to_open(world: &mut World) {
    let mut dialog = dialog("Open a scene, a picture, geometry, a tileset or a lesson");
    dialog.pick_file();
    world.insert_resource(Picking(Some((dialog, Box::new(|world, path| open(world, &path))))));
}

/// Asks where to save. The dialog asks again before it lets a file be overwritten.
pub fn ask_to_save(
    world: &mut World,
    title: &str,
    name: &str,
    on_pick: impl FnOnce(&mut World, PathBuf) + Send + Sync + 'static,
) {
    let mut dialog = dialog(title).default_file_name(name);
    dialog.save_file();
    world.insert_resource(Picking(Some((dialog, Box::new(on_pick)))));
}

pub fn show_dialog(context: &egui::Context, world: &mut World) {
    let Some((mut dialog, on_pick)) = world.resource_mut::<Picking>().0.take() else { return };
    dialog.update(context);
    if let Some(path) = dialog.take_picked() {
        on_pick(world, path);
        context.request_repaint();
    } else if matches!(dialog.state(), egui_file_dialog::DialogState::Open) {
        world.resource_mut::<Picking>().0 = Some((dialog, on_pick));
    }
}

fn dialog(title: &str) -> FileDialog {
    FileDialog::new().title(title).anchor(egui::Align2::CENTER_CENTER, egui::Vec2::ZERO)
}
