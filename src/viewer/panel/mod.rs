//! Everything that egui draws: the side panel, a lesson's panel, and what floats over the globe.
//!
//! Each part is a system, or a system parameter with a `show` method, in a file of its own. Its
//! parameters say what it reads. It changes nothing but its own state, and sends commands instead.

mod compare;
mod consent;
mod cover;
mod export_dialog;
mod figure;
mod file_dialog;
mod floating;
mod grid;
mod help;
mod hud;
mod imagery;
mod inspector;
mod keys;
mod layers;
mod pointer;
mod recovery;
mod relatives;
mod search;
mod side;
mod teaching;
#[cfg(test)]
mod tests;
mod theme;
mod tileset;
mod values;
mod vector;
mod widgets;

use bevy::prelude::*;
use bevy_egui::{EguiPrimaryContextPass, egui};

use super::state::{Layout, Screen};

/// How much larger everything is for a projector.
const ENLARGEMENT: f32 = 1.4;

/// All of the systems that draw with egui.
#[derive(SystemSet, Clone, Debug, PartialEq, Eq, Hash)]
pub struct PanelSystems;

pub fn plugin(app: &mut App) {
    let beside = (teaching::lesson::show, side::show);
    let over =
        (hud::show, hud::show_message, teaching::welcome::show, consent::ask, recovery::offer);
    let dialogs = (help::show, export_dialog::show, file_dialog::show);
    let in_order = (
        begin,
        keys::handle,
        beside.chain(),
        (pointer::claim_canvas, pointer::navigate, teaching::working::remember_click).chain(),
        over.chain(),
        dialogs.chain(),
        end,
    );
    app.init_resource::<search::Found>()
        .init_resource::<teaching::working::Start>()
        .add_plugins((export_dialog::plugin, file_dialog::plugin))
        .add_systems(EguiPrimaryContextPass, in_order.chain().in_set(PanelSystems))
        .configure_sets(EguiPrimaryContextPass, PanelSystems.run_if(install_theme));
}

/// Says whether the theme's fonts are ready, which takes a frame.
fn install_theme(screen: Res<Screen>, mut is_installed: Local<bool>) -> bool {
    if !*is_installed {
        theme::install(&screen.context);
        screen.context.request_repaint();
    }
    std::mem::replace(&mut *is_installed, true)
}

fn begin(mut screen: ResMut<Screen>, layout: Res<Layout>, mut was_presenting: Local<bool>) {
    screen.free = None;
    if std::mem::replace(&mut *was_presenting, layout.is_presenting) != layout.is_presenting {
        // The globe's labels and lines follow, since they are sized in egui's points.
        screen.context.set_zoom_factor(if layout.is_presenting { ENLARGEMENT } else { 1.0 });
    }
}

fn end(mut screen: ResMut<Screen>) {
    screen.was_focused = screen.context.memory(|memory| memory.focused().is_some())
        || egui::Popup::is_any_open(&screen.context);
}
