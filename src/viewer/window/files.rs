//! Files that are dropped on the window, or chosen in its dialog.

use std::path::{Path, PathBuf};

use anyhow::anyhow;
use bevy::prelude::*;
use bevy_egui::egui;
use egui_file_dialog::FileDialog;

use super::{Job, Session, Waker};
use crate::scene::{Scene, ViewOptions};
use crate::teach::lesson::Lesson;
use crate::viewer::footprint::OpenFootprint;
use crate::viewer::open_files;
use crate::viewer::panel::teaching;
use crate::viewer::tile_source::OpenImagery;

/// What to do with the path that the user picks.
type OnPick = Box<dyn FnOnce(&mut World, PathBuf) + Send + Sync>;

/// The file dialog, while it is open.
#[derive(Resource, Default)]
struct Picking(Option<(FileDialog, OnPick)>);

/// The scene that files are being read into.
#[derive(Resource, Default)]
struct Opening(Option<Job<Scene>>);

pub fn plugin(app: &mut App) {
    app.init_resource::<Picking>()
        .init_resource::<Opening>()
        .add_systems(Update, (take_drops, finish_opening));
}

fn take_drops(mut drops: MessageReader<FileDragAndDrop>, mut commands: Commands) {
    let dropped = drops.read().filter_map(|drop| match drop {
        FileDragAndDrop::DroppedFile { path_buf, .. } => Some(path_buf.clone()),
        _ => None,
    });
    let paths: Vec<PathBuf> = dropped.collect();
    if !paths.is_empty() {
        commands.queue(move |world: &mut World| open(world, paths, ViewOptions::default()));
    }
}

/// Opens files of any kind, or what the options name. If that fails, it says why and the view
/// stays as it was.
pub fn open(world: &mut World, paths: Vec<PathBuf>, options: ViewOptions) {
    if let [path] = &paths[..]
        && Lesson::is_in(path)
    {
        return teaching::open_lesson_file(world, path);
    }
    let session = world.resource::<Session>();
    let scene = Scene { size: session.on_screen().size, ..session.destination() };
    let job = world.resource::<Waker>().job(move |_| open_files(scene, &paths, options));
    world.insert_resource(Opening(Some(job)));
    world.resource_mut::<Session>().tell("Opening… Esc cancels");
}

/// Gives up on files that are being read, and says whether there were any.
pub fn cancel_opening(world: &mut World) -> bool {
    world.resource_mut::<Opening>().0.take().is_some()
}

fn finish_opening(
    mut opening: ResMut<Opening>,
    mut session: ResMut<Session>,
    mut imagery: ResMut<OpenImagery>,
    mut footprint: ResMut<OpenFootprint>,
    waker: Res<Waker>,
) {
    match Job::take_result(&mut opening.0) {
        Some(Ok(mut scene)) => {
            scene.coverage = scene.coverage.filter(|_| crate::imagery::is_path(&scene.imagery));
            session.notice = None;
            session.fly_to(scene);
            // A file of the same name may have new content.
            imagery.close();
            footprint.close();
            waker.redraw_globe();
        }
        Some(Err(error)) => session.complain(&error),
        None => {}
    }
}

pub fn ask_to_open(world: &mut World) {
    let mut dialog = dialog("Open a scene, a picture, geometry, a tileset or a lesson");
    dialog.pick_file();
    open_picked(world, dialog);
}

/// Asks for a folder of tiles.
pub fn ask_for_folder(world: &mut World) {
    let mut dialog = dialog("Open a folder of z/x/y tiles");
    dialog.pick_directory();
    open_picked(world, dialog);
}

fn open_picked(world: &mut World, dialog: FileDialog) {
    let on_pick = |world: &mut World, path| open(world, vec![path], ViewOptions::default());
    world.insert_resource(Picking(Some((dialog, Box::new(on_pick)))));
}

/// Asks where to save; a bare name gets the extension of `name`. The dialog asks again before it
/// lets a file be overwritten.
pub fn ask_to_save(
    world: &mut World,
    title: &str,
    name: &str,
    on_pick: impl FnOnce(&mut World, PathBuf) + Send + Sync + 'static,
) {
    let mut dialog = dialog(title).default_file_name(name);
    dialog.save_file();
    let extension = Path::new(name).extension().unwrap_or_default().to_owned();
    let on_pick = move |world: &mut World, mut path: PathBuf| {
        // The dialog has asked only about the name as it was typed.
        if path.extension().is_none() && path.set_extension(extension) && path.exists() {
            let refusal = anyhow!("{} exists: to replace it, give its whole name", path.display());
            return world.resource_mut::<Session>().complain(&refusal);
        }
        on_pick(world, path);
    };
    world.insert_resource(Picking(Some((dialog, Box::new(on_pick)))));
}

pub fn is_picking(world: &World) -> bool {
    world.resource::<Picking>().0.is_some()
}

pub fn show_dialog(context: &egui::Context, world: &mut World) {
    // A dialog that has just closed keeps the keyboard from this one for a frame.
    if is_picking(world) && context.memory(|memory| memory.top_modal_layer().is_some()) {
        return context.request_repaint();
    }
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
