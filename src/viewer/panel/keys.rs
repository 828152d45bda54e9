//! The keyboard: one table both handles the keys and lists them.

use bevy::math::DVec2;
use bevy::prelude::Res;
use bevy_egui::egui::{Event, Key, Modifiers};

use super::file_dialog::Picking;
use crate::grid::Grid;
use crate::scene::Layer;
use crate::tiling::Direction;
use crate::viewer::commands::{
    CameraCommand, CopyCommand, DialogCommand, ExportCommand, Focus, HistoryCommand, LayoutCommand,
    LessonCommand, Outbox, Relative, SceneCommand,
};
use crate::viewer::state::Screen;

/// How far an arrow key moves the ground, and how far it turns or tilts the camera.
const STEP_PT: f64 = 60.0;
const STEP_DEG: f64 = 7.5;
const ZOOM_STEP: f64 = 1.5;
/// Plain keys that no widget has a use for.
const UNCLAIMED_KEYS: [Key; 5] = [Key::PageDown, Key::PageUp, Key::F1, Key::F5, Key::F9];

/// What sets off an action.
#[derive(Clone, Copy)]
enum Trigger {
    /// Any of these characters, wherever the keyboard's layout puts it. Case is ignored.
    Typed(&'static str),
    Pressed(Modifiers, Key),
}

/// One line of the list of keys. Its action is told which of its triggers fired.
pub struct Shortcut {
    pub keys: &'static str,
    pub meaning: &'static str,
    triggers: &'static [Trigger],
    action: fn(&mut Outbox, usize),
}

use Trigger::{Pressed, Typed};

const fn key(
    keys: &'static str,
    meaning: &'static str,
    triggers: &'static [Trigger],
    action: fn(&mut Outbox, usize),
) -> Shortcut {
    Shortcut { keys, meaning, triggers, action }
}

const fn plain(key: Key) -> Trigger {
    Pressed(Modifiers::NONE, key)
}

const fn control(key: Key) -> Trigger {
    Pressed(Modifiers::COMMAND, key)
}

const fn arrows(modifiers: Modifiers) -> [Trigger; 4] {
    [
        Pressed(modifiers, Key::ArrowLeft),
        Pressed(modifiers, Key::ArrowRight),
        Pressed(modifiers, Key::ArrowUp),
        Pressed(modifiers, Key::ArrowDown),
    ]
}

/// Left, right, up and down, on screen.
const ARROW_STEPS: [DVec2; 4] = [DVec2::NEG_X, DVec2::X, DVec2::NEG_Y, DVec2::Y];

const DIGITS: [Trigger; 10] = [
    Typed("0"),
    Typed("1"),
    Typed("2"),
    Typed("3"),
    Typed("4"),
    Typed("5"),
    Typed("6"),
    Typed("7"),
    Typed("8"),
    Typed("9"),
];
const SEARCH_KEYS: &str = "/  Ctrl+F";

const CAMERA: &[Shortcut] = &[
    key("Arrows", "Turn the globe", &arrows(Modifiers::NONE), |outbox, arrow| {
        outbox.send(CameraCommand::Pan { offset_pt: ARROW_STEPS[arrow] * STEP_PT });
    }),
    key("+  −", "Move closer or further", &[Typed("+="), Typed("-_")], |outbox, which| {
        let factor = [ZOOM_STEP.recip(), ZOOM_STEP][which];
        outbox.send(CameraCommand::Zoom { factor, anchor_pt: None });
    }),
    key("Shift+Arrows", "Turn and tilt the camera", &arrows(Modifiers::SHIFT), |outbox, arrow| {
        let step_deg = ARROW_STEPS[arrow] * STEP_DEG;
        outbox.send(CameraCommand::Turn { heading_deg: step_deg.x, tilt_deg: -step_deg.y });
    }),
    key("N", "North up", &[Typed("n")], |outbox, _| outbox.send(CameraCommand::FaceNorth)),
    key("R", "Reset the view", &[Typed("r"), plain(Key::Home)], |outbox, _| {
        outbox.send(CameraCommand::Reset);
    }),
    key("F", "Fly to the grid's level", &[Typed("f")], |outbox, _| {
        outbox.send(CameraCommand::FlyToLevel);
    }),
    key("U", "Unroll, or roll up", &[Typed("u")], |outbox, _| {
        outbox.send(CameraCommand::ToggleFlat);
    }),
    key(
        "Alt+←  Alt+→",
        "Earlier or later view",
        &[Pressed(Modifiers::ALT, Key::ArrowLeft), Pressed(Modifiers::ALT, Key::ArrowRight)],
        |outbox, which| outbox.send([HistoryCommand::Back, HistoryCommand::Forward][which]),
    ),
];

const GRID: &[Shortcut] = &[
    key("X  H", "XYZ or HEREtile", &[Typed("x"), Typed("h")], |outbox, which| {
        outbox.send(SceneCommand::SetGrid([Grid::XYZ, Grid::HERE][which]));
    }),
    key("M", "Next grid", &[Typed("m")], |outbox, _| outbox.send(SceneCommand::NextGrid)),
    key("[  ]", "Coarser or finer level", &[Typed("["), Typed("]")], |outbox, which| {
        outbox.send(SceneCommand::StepLevel([-1, 1][which]));
    }),
    key("0 … 9", "That level", &DIGITS, |outbox, level| {
        outbox.send(SceneCommand::SetLevel(level as u8));
    }),
    key("Z", "Level follows the camera", &[Typed("z")], |outbox, _| {
        outbox.send(SceneCommand::ToggleAutoLevel);
    }),
    key("G", "Show or hide the boundaries", &[Typed("g")], |outbox, _| {
        outbox.send(SceneCommand::ToggleLayer(Layer::Grid));
    }),
    key("Enter", "Select the tile in the middle", &[plain(Key::Enter)], |outbox, _| {
        outbox.send(SceneCommand::SelectMiddle);
    }),
    key("Esc", "Close, or clear the selection", &[plain(Key::Escape)], |outbox, _| {
        outbox.send(LayoutCommand::Dismiss);
    }),
];

const TILE: &[Shortcut] = &[
    key(SEARCH_KEYS, "Search", &[Typed("/"), control(Key::F)], |outbox, _| {
        outbox.send(LayoutCommand::Focus(Some(Focus::Search)));
    }),
    key(
        "W  A  S  D",
        "Its neighbour",
        &[Typed("w"), Typed("a"), Typed("s"), Typed("d")],
        |outbox, which| {
            let directions = [Direction::North, Direction::West, Direction::South, Direction::East];
            outbox.send(CameraCommand::GoToRelative(Relative::Neighbor(directions[which])));
        },
    ),
    key("Backspace", "Its parent", &[plain(Key::Backspace)], |outbox, _| {
        outbox.send(CameraCommand::GoToRelative(Relative::Parent));
    }),
    key(
        "Ctrl+1 … 4",
        "Its child: NW, NE, SW, SE",
        &[control(Key::Num1), control(Key::Num2), control(Key::Num3), control(Key::Num4)],
        |outbox, which| outbox.send(CameraCommand::GoToRelative(Relative::Child(which))),
    ),
    key("I  J", "Copy its id, or GeoJSON", &[Typed("i"), Typed("j")], |outbox, which| {
        outbox.send([CopyCommand::SelectedId, CopyCommand::SelectedGeoJson][which].clone());
    }),
];

const FILES: &[Shortcut] = &[
    key("Ctrl+S", "Save a screenshot", &[control(Key::S)], |outbox, _| {
        outbox.send(ExportCommand::Screenshot);
    }),
    key("Ctrl+E", "Export a figure", &[control(Key::E)], |outbox, _| {
        outbox.send(LayoutCommand::ShowExport(true));
    }),
    key("Ctrl+O", "Open a file", &[control(Key::O)], |outbox, _| {
        outbox.send(DialogCommand::OpenFile);
    }),
    key("Ctrl+L", "Copy the view as a command", &[control(Key::L)], |outbox, _| {
        outbox.send(CopyCommand::ViewAsCommand);
    }),
    key("K", "Copy a link to the view", &[Typed("k")], |outbox, _| outbox.send(CopyCommand::Link)),
    key("?", "This list", &[Typed("?"), plain(Key::F1)], |outbox, _| {
        outbox.send(LayoutCommand::ToggleKeys);
    }),
];

const LESSONS: &[Shortcut] = &[
    key("L", "Lessons", &[Typed("l")], |outbox, _| {
        outbox.send(LayoutCommand::Focus(Some(Focus::Lessons)));
    }),
    key(
        "PgDn  PgUp",
        "Next or previous step",
        &[plain(Key::PageDown), plain(Key::PageUp)],
        |outbox, which| outbox.send(LessonCommand::Page([1, -1][which])),
    ),
    key("F5", "Present: no panel, large text", &[plain(Key::F5)], |outbox, _| {
        outbox.send(LayoutCommand::TogglePresenting);
    }),
    key("F9", "Show or hide the panel", &[plain(Key::F9)], |outbox, _| {
        outbox.send(LayoutCommand::TogglePanel);
    }),
];

/// Every shortcut, under the headings of the list of keys.
pub const GROUPS: &[(&str, &[Shortcut])] = &[
    ("Camera", CAMERA),
    ("Grid", GRID),
    ("Selected tile", TILE),
    ("Files", FILES),
    ("Lessons", LESSONS),
];

/// Sends the commands of this frame's keys. It runs before any widget, while the focus is still as
/// the user saw it.
pub fn handle(screen: Res<Screen>, picking: Res<Picking>, mut outbox: Outbox) {
    let context = &screen.context;
    if picking.is_open() || context.memory(|memory| memory.top_modal_layer().is_some()) {
        return;
    }
    let is_typing = context.text_edit_focused();
    for event in context.input(|input| input.events.clone()) {
        let fires = |trigger: &Trigger| match (trigger, &event) {
            (Typed(characters), Event::Text(text)) => {
                !is_typing && !text.is_empty() && characters.contains(&text.to_lowercase())
            }
            // A widget with the focus has first call on plain keys such as the arrows.
            (Pressed(wanted, wanted_key), Event::Key { key, modifiers, pressed: true, .. }) => {
                key == wanted_key
                    && modifiers.matches_exact(*wanted)
                    && (wanted.command || !screen.was_focused || UNCLAIMED_KEYS.contains(key))
            }
            _ => false,
        };
        for shortcut in GROUPS.iter().flat_map(|(_, shortcuts)| *shortcuts) {
            let Some(which) = shortcut.triggers.iter().position(fires) else { continue };
            (shortcut.action)(&mut outbox, which);
            // What follows the search key within one frame is already part of the query.
            if shortcut.keys == SEARCH_KEYS {
                return;
            }
        }
    }
}
