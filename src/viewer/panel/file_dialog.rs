//! The dialog for choosing a file. It asks again before it lets one be overwritten.

use std::path::{Path, PathBuf};

use anyhow::anyhow;
use bevy::prelude::*;
use bevy_egui::egui;
use egui_file_dialog::{DialogState, FileDialog};

use crate::platform::{IS_PAGE, files};
use crate::viewer::commands::{DialogCommand, ExportCommand, OpenCommand, Outbox};
use crate::viewer::state::Screen;

/// What the title bar and the margins add to the dialog's size.
const FRAME_PT: egui::Vec2 = egui::vec2(48.0, 104.0);

/// The dialog while it is open, and what it was opened for.
#[derive(Resource, Default)]
pub struct Picking(Option<(FileDialog, DialogCommand)>);

impl Picking {
    pub fn is_open(&self) -> bool {
        self.0.is_some()
    }
}

pub fn plugin(app: &mut App) {
    app.init_resource::<Picking>();
    // A page has the browser's own.
    if !IS_PAGE {
        app.add_observer(open);
    }
}

fn open(command: On<DialogCommand>, mut picking: ResMut<Picking>) {
    let dialog = FileDialog::new().anchor(egui::Align2::CENTER_CENTER, egui::Vec2::ZERO);
    let (mut dialog, start): (_, fn(&mut FileDialog)) = match &*command {
        DialogCommand::OpenFile => (
            dialog.title("Open a scene, a picture, geometry, values, a tileset or a lesson"),
            FileDialog::pick_file,
        ),
        DialogCommand::OpenValues => {
            (dialog.title("Open points, a table of ids or a log"), FileDialog::pick_file)
        }
        DialogCommand::OpenFolder => {
            (dialog.title("Open a folder of z/x/y tiles"), FileDialog::pick_directory)
        }
        DialogCommand::Save { title, name, .. } => {
            (dialog.title(title).default_file_name(name), FileDialog::save_file)
        }
    };
    start(&mut dialog);
    picking.0 = Some((dialog, command.clone()));
}

pub fn show(screen: Res<Screen>, mut picking: ResMut<Picking>, mut outbox: Outbox) {
    if IS_PAGE {
        return;
    }
    let context = &screen.context;
    // A dialog that has just closed keeps the keyboard from this one for a frame.
    if picking.is_open() && context.memory(|memory| memory.top_modal_layer().is_some()) {
        return context.request_repaint();
    }
    let Some((mut dialog, purpose)) = picking.0.take() else { return };
    dialog.config_mut().max_size = Some(context.content_rect().size() - FRAME_PT);
    dialog.update(context);
    if let Some(path) = dialog.take_picked() {
        use_path(path, purpose, &mut outbox);
    } else if matches!(dialog.state(), DialogState::Open) {
        picking.0 = Some((dialog, purpose));
    }
}

fn use_path(mut path: PathBuf, purpose: DialogCommand, outbox: &mut Outbox) {
    let (name, what) = match purpose {
        DialogCommand::Save { name, what, .. } => (name, what),
        DialogCommand::OpenValues => {
            return outbox.send(OpenCommand::values(vec![path], default()));
        }
        _ => return outbox.send(OpenCommand::paths(vec![path])),
    };
    let extension = Path::new(&name).extension().unwrap_or_default();
    // The dialog has asked only about the name as it was typed.
    if path.extension().is_none() && path.set_extension(extension) && files::exists(&path) {
        outbox.complain(&anyhow!("{} exists: to replace it, give its whole name", path.display()));
    } else {
        outbox.send(ExportCommand::Save(what, path));
    }
}
