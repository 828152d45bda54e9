//! Passes the window's egui context to the panel, and dropped files to be opened.

use bevy::prelude::*;
use bevy_egui::{EguiContexts, EguiPrimaryContextPass};

use crate::viewer::commands::{OpenCommand, Outbox};
use crate::viewer::panel::PanelSystems;
use crate::viewer::state::Screen;

pub fn plugin(app: &mut App) {
    app.add_systems(EguiPrimaryContextPass, share_context.before(PanelSystems))
        .add_systems(Update, take_drops);
}

fn share_context(mut contexts: EguiContexts, mut screen: ResMut<Screen>) {
    if let Ok(context) = contexts.ctx_mut() {
        screen.context = context.clone();
    }
}

fn take_drops(mut drops: MessageReader<FileDragAndDrop>, mut outbox: Outbox) {
    let dropped = drops.read().filter_map(|drop| match drop {
        FileDragAndDrop::DroppedFile { path_buf, .. } => Some(path_buf.clone()),
        _ => None,
    });
    let paths: Vec<_> = dropped.collect();
    if !paths.is_empty() {
        outbox.send(OpenCommand::paths(paths));
    }
}
