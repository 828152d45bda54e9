//! Copies text.

use anyhow::{Context, Result};
use bevy::prelude::*;

use crate::export::facts::Facts;
use crate::link::{Link, page};
use crate::scene::command::shot_command;
use crate::viewer::commands::{CopyCommand, Outbox};
use crate::viewer::state::{CurrentView, OpenLesson, Screen};

pub fn plugin(app: &mut App) {
    app.add_observer(copy);
}

fn copy(
    command: On<CopyCommand>,
    current: CurrentView,
    lesson: Res<OpenLesson>,
    screen: Res<Screen>,
    mut outbox: Outbox,
) {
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
        CopyCommand::Link => {
            let link =
                Link { scene: current.destination(), lesson: lesson.place(), is_bare: false };
            describe(&link).inspect_err(|error| outbox.complain(error)).ok()
        }
    };
    if let Some((text, described)) = copied {
        screen.context.copy_text(text);
        outbox.tell(format!("Copied {described}"));
    }
}

/// The whole link, and what to call it.
fn describe(link: &Link) -> Result<(String, String)> {
    let address = page::known()?
        .context("a link needs the address of the web page: enter it under Figure, as Web page")?;
    let lacking = link.lacks().map(|lacking| format!(", without {lacking}")).unwrap_or_default();
    Ok((format!("{address}#{}", link.fragment()), format!("a link to this view{lacking}")))
}
