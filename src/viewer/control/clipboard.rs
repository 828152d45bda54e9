//! Copies text.

use bevy::prelude::*;

use crate::export::facts::Facts;
use crate::scene::command::shot_command;
use crate::viewer::commands::{CopyCommand, Outbox};
use crate::viewer::state::{CurrentView, Screen};

pub fn plugin(app: &mut App) {
    app.add_observer(copy);
}

fn copy(command: On<CopyCommand>, current: CurrentView, screen: Res<Screen>, mut outbox: Outbox) {
    let scene = &current.scene;
    let copied = match command.clone() {
        CopyCommand::Text { text, described } => Some((text, described)),
        CopyCommand::SelectedId => {
            scene.selected.map(|cell| cell.label(scene.label_id)).map(|id| (id.clone(), id))
        }
        CopyCommand::SelectedGeoJson => scene.selected.map(|cell| {
            let feature = Facts { cell, reading: None, compare: None }.to_geojson();
            (feature.to_string(), format!("{cell} as GeoJSON"))
        }),
        CopyCommand::ViewAsCommand => {
            let name = format!("{}-shot.png", current.file_stem());
            let command = shot_command(&current.on_screen(), &name);
            Some((command, "the command for this view".to_owned()))
        }
    };
    if let Some((text, described)) = copied {
        screen.context.copy_text(text);
        outbox.tell(format!("Copied {described}"));
    }
}
