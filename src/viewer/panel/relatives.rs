//! Links from the selected tile to its parent, children, neighbours and overlapped tiles.

use bevy_egui::egui::{self, RichText, Ui, vec2};

use super::{theme, widgets};
use crate::grid::{Cell, GridLevel, Overlap};
use crate::scene::{Compare, Scene};
use crate::tiling::Direction;
use crate::viewer::commands::{CameraCommand, CopyCommand, Outbox, Relative};
use crate::viewer::state::ShownScene;

/// The side of a button in the pads, and the gap between buttons.
const KEY_PT: f32 = 24.0;
const GAP_PT: f32 = 3.0;
const LINKS_HEIGHT_PT: f32 = 84.0;

use Relative::{Child, Itself, Neighbor, Parent};

/// Each button's relative, face and tooltip.
type Link = (Relative, &'static str, &'static str);

const NEIGHBORS: [Link; 9] = [
    (Neighbor(Direction::NorthWest), "NW", "North-west"),
    (Neighbor(Direction::North), "N", "North (W)"),
    (Neighbor(Direction::NorthEast), "NE", "North-east"),
    (Neighbor(Direction::West), "W", "West (A)"),
    (Itself, "•", "Fly to this tile"),
    (Neighbor(Direction::East), "E", "East (D)"),
    (Neighbor(Direction::SouthWest), "SW", "South-west"),
    (Neighbor(Direction::South), "S", "South (S)"),
    (Neighbor(Direction::SouthEast), "SE", "South-east"),
];
const CHILDREN: [Link; 4] = [
    (Child(0), "NW", "North-west child (Ctrl+1)"),
    (Child(1), "NE", "North-east child (Ctrl+2)"),
    (Child(2), "SW", "South-west child (Ctrl+3)"),
    (Child(3), "SE", "South-east child (Ctrl+4)"),
];
const PARENT: [Link; 1] = [(Parent, "Up", "Parent (Backspace)")];

/// Tiles have pads laid out as on the map. Other cells have too many kinds of relative for that.
pub fn show(ui: &mut Ui, cell: Cell, outbox: &mut Outbox) {
    if cell.tile().is_some() {
        return show_pads(ui, cell, outbox);
    }
    for (heading, cells, hint) in [
        ("Parent", Vec::from_iter(cell.parent()), "Go to it (Backspace)"),
        ("Children", cell.children(), "Go to it (Ctrl+1 to Ctrl+4)"),
        ("Neighbours", cell.neighbors(), "Go to it (W, A, S, D)"),
    ] {
        let chosen = (!cells.is_empty()).then(|| links(ui, heading, &cells, hint));
        chosen.flatten().into_iter().for_each(|next| outbox.send(CameraCommand::GoTo(next)));
    }
}

/// Ids under a heading. Gives the one that was clicked.
fn links(ui: &mut Ui, heading: &str, cells: &[Cell], hint: &str) -> Option<Cell> {
    let mut chosen = None;
    ui.vertical(|ui| {
        ui.spacing_mut().item_spacing = vec2(12.0, 0.0);
        ui.spacing_mut().interact_size.y = 19.0;
        widgets::subheading(ui, heading);
        let area = egui::ScrollArea::vertical().id_salt(hint).max_height(LINKS_HEIGHT_PT);
        area.auto_shrink([false, true]).min_scrolled_height(LINKS_HEIGHT_PT).show(ui, |ui| {
            ui.horizontal_wrapped(|ui| {
                for &cell in cells {
                    let link = ui.link(RichText::new(cell.to_string()).size(12.5));
                    if link.on_hover_text(widgets::with_local_keys(hint)).clicked() {
                        chosen = Some(cell);
                    }
                }
            });
        });
    });
    chosen
}

fn show_pads(ui: &mut Ui, tile: Cell, outbox: &mut Outbox) {
    let height_pt = 3.0 * KEY_PT + 2.0 * GAP_PT;
    ui.horizontal_top(|ui| {
        let width_pt = (ui.available_width() - 2.0 * 14.0) / 7.0;
        ui.spacing_mut().item_spacing.x = 14.0;
        for (heading, links, side, share) in [
            ("Neighbours", &NEIGHBORS[..], 3, 3.4),
            ("Children", &CHILDREN, 2, 2.3),
            ("Parent", &PARENT, 1, 1.3),
        ] {
            ui.vertical(|ui| {
                ui.spacing_mut().item_spacing.y = 0.0;
                widgets::subheading(ui, heading);
                let (_, pad) = ui.allocate_space(vec2(width_pt * share, height_pt));
                let step = (pad.size() + egui::Vec2::splat(GAP_PT)) / side as f32;
                for (index, &link) in links.iter().enumerate() {
                    let corner =
                        pad.min + step * vec2((index % side) as f32, (index / side) as f32);
                    let rect = egui::Rect::from_min_size(corner, step - egui::Vec2::splat(GAP_PT));
                    if button(ui, rect, link, tile) {
                        outbox.send(CameraCommand::GoToRelative(link.0));
                    }
                }
            });
        }
    });
}

fn button(ui: &mut Ui, rect: egui::Rect, (relative, face, hint): Link, tile: Cell) -> bool {
    let target = relative.of(tile);
    let layout = egui::Layout::centered_and_justified(egui::Direction::TopDown);
    let mut ui = ui.new_child(egui::UiBuilder::new().max_rect(rect).layout(layout));
    ui.spacing_mut().button_padding = egui::Vec2::ZERO;
    let button = ui.add_enabled(target.is_some(), egui::Button::new(RichText::new(face).small()));
    button.widget_info(|| {
        egui::WidgetInfo::labeled(egui::WidgetType::Button, target.is_some(), hint)
    });
    let hint = widgets::with_local_keys(hint);
    target.is_some_and(|target| button.on_hover_text(format!("{hint}\n{target}")).clicked())
}

pub fn show_overlaps(
    ui: &mut Ui,
    level: GridLevel,
    overlap: &Overlap,
    shown: &ShownScene,
    outbox: &mut Outbox,
) {
    let heading = format!("Overlaps {} of {level}", overlap.count_text());
    if let Some(cell) = links(ui, &heading, &overlap.listed, "Go to it, and swap the two grids") {
        outbox.send(CameraCommand::FlyTo(with_grids_swapped(shown.destination(), cell).into()));
    }
    let listed_count = overlap.listed.len() as u64;
    let text = match overlap.count - listed_count {
        _ if listed_count < 2 => return,
        0 => "Copy the list".to_owned(),
        _ => format!("Copy these first {listed_count}"),
    };
    if ui.link(RichText::new(text).small().color(theme::SOFT_TEXT)).clicked() {
        let text = overlap.listed.iter().map(|cell| format!("{cell}\n")).collect();
        outbox.send(CopyCommand::Text { text, described: level.grid().counted(listed_count) });
    }
}

/// The scene with the overlapped cell selected, and the two grids changed round.
fn with_grids_swapped(mut scene: Scene, cell: Cell) -> Scene {
    if let (Some(from), Some(compare)) = (scene.selected, scene.compare) {
        scene.compare =
            Some(Compare { grid: from.grid(), level: compare.level.and(Some(from.level())) });
    }
    scene.go_to(cell);
    scene
}
