//! The keyboard: one table both handles the keys and lists them.

use bevy::math::DVec2;
use bevy::prelude::World;
use bevy_egui::egui::{self, Event, Key, Modifiers};

use super::{History, Session, files};
use crate::scene::{Layer, Pose, navigation};
use crate::tiling::{Direction, Scheme};
use crate::viewer::panel::relatives::{self, Relative};
use crate::viewer::panel::search::Search;
use crate::viewer::panel::{Dialogs, export, inspector, teaching};

/// How far an arrow key moves the ground, and how far it turns or tilts the camera.
const STEP_PT: f64 = 60.0;
const STEP_DEG: f64 = 7.5;
const ZOOM_STEP: f64 = 1.5;
/// Plain keys that no widget has a use for.
const UNCLAIMED_KEYS: [Key; 5] = [Key::PageDown, Key::PageUp, Key::F1, Key::F5, Key::F9];

/// What sets off an action.
#[derive(Clone, Copy)]
pub enum Trigger {
    /// Any of these characters, wherever the keyboard's layout puts it. Case is ignored.
    Typed(&'static str),
    Pressed(Modifiers, Key),
}

/// One line of the list of keys. Its action is told which of its triggers fired.
pub struct Shortcut {
    pub keys: &'static str,
    pub meaning: &'static str,
    pub triggers: &'static [Trigger],
    pub action: fn(&mut World, usize),
}

use Trigger::{Pressed, Typed};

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

const CAMERA: &[Shortcut] = &[
    Shortcut {
        keys: "Arrows",
        meaning: "Turn the globe",
        triggers: &arrows(Modifiers::NONE),
        action: pan,
    },
    Shortcut {
        keys: "+  −",
        meaning: "Move closer or further",
        triggers: &[Typed("+="), Typed("-_")],
        action: zoom,
    },
    Shortcut {
        keys: "Shift+Arrows",
        meaning: "Turn and tilt the camera",
        triggers: &arrows(Modifiers::SHIFT),
        action: turn,
    },
    Shortcut {
        keys: "N",
        meaning: "North up",
        triggers: &[Typed("n")],
        action: |world, _| session(world).face_north(),
    },
    Shortcut {
        keys: "R",
        meaning: "Reset the view",
        triggers: &[Typed("r"), Pressed(Modifiers::NONE, Key::Home)],
        action: |world, _| session(world).reset_view(),
    },
    Shortcut {
        keys: "F",
        meaning: "Fly to the grid's level",
        triggers: &[Typed("f")],
        action: |world, _| session(world).fly_to_level(),
    },
    Shortcut {
        keys: "U",
        meaning: "Unroll, or roll up",
        triggers: &[Typed("u")],
        action: |world, _| session(world).toggle_flat(),
    },
    Shortcut {
        keys: "Alt+←  Alt+→",
        meaning: "Earlier or later view",
        triggers: &[
            Pressed(Modifiers::ALT, Key::ArrowLeft),
            Pressed(Modifiers::ALT, Key::ArrowRight),
        ],
        action: |world, which| [History::go_back, History::go_forward][which](world),
    },
];

const GRID: &[Shortcut] = &[
    Shortcut {
        keys: "X  H",
        meaning: "XYZ or HEREtile",
        triggers: &[Typed("x"), Typed("h")],
        action: |world, which| session(world).scene.set_scheme([Scheme::XYZ, Scheme::HERE][which]),
    },
    Shortcut { keys: "M", meaning: "Next scheme", triggers: &[Typed("m")], action: next_scheme },
    Shortcut {
        keys: "[  ]",
        meaning: "Coarser or finer level",
        triggers: &[Typed("["), Typed("]")],
        action: |world, which| session(world).step_level([-1, 1][which]),
    },
    Shortcut {
        keys: "0 … 9",
        meaning: "That level",
        triggers: &[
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
        ],
        action: |world, level| session(world).set_level(level as u8),
    },
    Shortcut {
        keys: "Z",
        meaning: "Level follows the camera",
        triggers: &[Typed("z")],
        action: |world, _| session(world).toggle_auto_level(),
    },
    Shortcut {
        keys: "G",
        meaning: "Show or hide the boundaries",
        triggers: &[Typed("g")],
        action: |world, _| session(world).scene.toggle(Layer::Grid),
    },
    Shortcut {
        keys: "Enter",
        meaning: "Select the tile in the middle",
        triggers: &[Pressed(Modifiers::NONE, Key::Enter)],
        action: select_middle,
    },
    Shortcut {
        keys: "Esc",
        meaning: "Close, or clear the selection",
        triggers: &[Pressed(Modifiers::NONE, Key::Escape)],
        action: dismiss,
    },
];

const TILE: &[Shortcut] = &[
    Shortcut {
        keys: "/  Ctrl+F",
        meaning: "Search",
        triggers: &[Typed("/"), Pressed(Modifiers::COMMAND, Key::F)],
        action: |world, _| {
            world.resource_mut::<Dialogs>().hides_panel = false;
            world.resource_mut::<Search>().wants_focus = true;
        },
    },
    Shortcut {
        keys: "W  A  S  D",
        meaning: "Its neighbour",
        triggers: &[Typed("w"), Typed("a"), Typed("s"), Typed("d")],
        action: |world, which| {
            let directions = [Direction::North, Direction::West, Direction::South, Direction::East];
            relatives::go(world, Relative::Neighbor(directions[which]));
        },
    },
    Shortcut {
        keys: "Backspace",
        meaning: "Its parent",
        triggers: &[Pressed(Modifiers::NONE, Key::Backspace)],
        action: |world, _| relatives::go(world, Relative::Parent),
    },
    Shortcut {
        keys: "Ctrl+1 … 4",
        meaning: "Its child: NW, NE, SW, SE",
        triggers: &[
            Pressed(Modifiers::COMMAND, Key::Num1),
            Pressed(Modifiers::COMMAND, Key::Num2),
            Pressed(Modifiers::COMMAND, Key::Num3),
            Pressed(Modifiers::COMMAND, Key::Num4),
        ],
        action: |world, which| relatives::go(world, Relative::Child(which)),
    },
    Shortcut {
        keys: "I  J",
        meaning: "Copy its id, or GeoJSON",
        triggers: &[Typed("i"), Typed("j")],
        action: |world, which| [inspector::copy_id, inspector::copy_geojson][which](world),
    },
];

const FILES: &[Shortcut] = &[
    Shortcut {
        keys: "Ctrl+S",
        meaning: "Save a screenshot",
        triggers: &[Pressed(Modifiers::COMMAND, Key::S)],
        action: |world, _| export::save_screenshot(world),
    },
    Shortcut {
        keys: "Ctrl+E",
        meaning: "Export a figure",
        triggers: &[Pressed(Modifiers::COMMAND, Key::E)],
        action: |world, _| export::open(world),
    },
    Shortcut {
        keys: "Ctrl+O",
        meaning: "Open a file",
        triggers: &[Pressed(Modifiers::COMMAND, Key::O)],
        action: |world, _| files::ask_to_open(world),
    },
    Shortcut {
        keys: "Ctrl+L",
        meaning: "Copy the view as a command",
        triggers: &[Pressed(Modifiers::COMMAND, Key::L)],
        action: |world, _| export::copy_command(world),
    },
    Shortcut {
        keys: "?",
        meaning: "This list",
        triggers: &[Typed("?"), Pressed(Modifiers::NONE, Key::F1)],
        action: |world, _| world.resource_mut::<Dialogs>().shows_keys ^= true,
    },
];

/// Every shortcut, under the headings of the list of keys.
pub const GROUPS: &[(&str, &[Shortcut])] = &[
    ("Camera", CAMERA),
    ("Grid", GRID),
    ("Selected tile", TILE),
    ("Files", FILES),
    ("Lessons", teaching::SHORTCUTS),
];

/// Runs the shortcuts that were pressed in this frame. Call it before any widget, while the focus
/// is still as the user saw it.
pub fn handle(context: &egui::Context, world: &mut World, was_focused: bool) {
    let is_typing = context.text_edit_focused();
    let has_dialog =
        files::is_picking(world) || context.memory(|memory| memory.top_modal_layer().is_some());
    for event in context.input(|input| input.events.clone()) {
        // What follows the search key within one frame is already part of the query.
        if world.resource::<Search>().wants_focus {
            break;
        }
        let fires = |trigger: &Trigger| match (trigger, &event) {
            (Typed(characters), Event::Text(text)) => {
                !is_typing && !text.is_empty() && characters.contains(&text.to_lowercase())
            }
            // A widget with the focus has first call on plain keys such as the arrows.
            (Pressed(wanted, wanted_key), Event::Key { key, modifiers, pressed: true, .. }) => {
                key == wanted_key
                    && modifiers.matches_exact(*wanted)
                    && (wanted.command || !was_focused || UNCLAIMED_KEYS.contains(key))
            }
            _ => false,
        };
        for shortcut in GROUPS.iter().flat_map(|(_, shortcuts)| *shortcuts).filter(|_| !has_dialog)
        {
            if let Some(which) = shortcut.triggers.iter().position(fires) {
                (shortcut.action)(world, which);
                context.request_repaint();
            }
        }
    }
}

fn session(world: &mut World) -> &mut Session {
    world.resource_mut::<Session>().into_inner()
}

fn pan(world: &mut World, arrow: usize) {
    let session = session(world);
    let size_pt = session.size_pt();
    session.stop_flight();
    navigation::drag(
        &mut session.scene,
        size_pt,
        size_pt / 2.0 + ARROW_STEPS[arrow] * STEP_PT,
        size_pt / 2.0,
    );
}

fn zoom(world: &mut World, is_out: usize) {
    let session = session(world);
    let size_pt = session.size_pt();
    session.stop_flight();
    navigation::zoom(
        &mut session.scene,
        size_pt,
        [ZOOM_STEP.recip(), ZOOM_STEP][is_out],
        size_pt / 2.0,
    );
}

fn turn(world: &mut World, arrow: usize) {
    let session = session(world);
    session.stop_flight();
    let (pose, step_deg) = (&mut session.scene.pose, ARROW_STEPS[arrow] * STEP_DEG);
    pose.heading_deg = (pose.heading_deg + step_deg.x).rem_euclid(360.0);
    pose.tilt_deg = (pose.tilt_deg - step_deg.y).clamp(0.0, Pose::STEEPEST_DRAG_DEG);
}

fn next_scheme(world: &mut World, _: usize) {
    let scene = &mut session(world).scene;
    let later = Scheme::ALL.iter().skip_while(|&&scheme| scheme != scene.scheme).nth(1);
    scene.set_scheme(*later.unwrap_or(&Scheme::XYZ));
}

fn select_middle(world: &mut World, _: usize) {
    let session = session(world);
    session.scene.selected = session.view().tile_at(session.size_pt() / 2.0);
}

fn dismiss(world: &mut World, _: usize) {
    if files::cancel_opening(world) {
        session(world).tell("Cancelled");
    } else if !std::mem::take(&mut world.resource_mut::<Dialogs>().shows_keys)
        && !teaching::stop_presenting(world)
        && session(world).notice.take().is_none()
    {
        session(world).scene.selected = None;
    }
}
