//! Links from the selected tile to its parent, children, neighbours and overlapped tiles.

use bevy_egui::egui::{self, RichText, Ui, vec2};

use super::{theme, widgets};
use crate::export::facts::Overlaps;
use crate::scene::{Compare, Scene};
use crate::support::units;
use crate::tiling::{Direction, Tile};
use crate::viewer::commands::{CameraCommand, CopyCommand, Outbox, Relative};
use crate::viewer::state::ShownScene;

/// The side of a button in the pads, and the gap between buttons.
const KEY_PT: f32 = 24.0;
const GAP_PT: f32 = 3.0;
const OVERLAPS_HEIGHT_PT: f32 = 84.0;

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

pub fn show(ui: &mut Ui, tile: Tile, outbox: &mut Outbox) {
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

fn button(ui: &mut Ui, rect: egui::Rect, (relative, face, hint): Link, tile: Tile) -> bool {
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

pub fn show_overlaps(ui: &mut Ui, overlaps: &Overlaps, shown: &ShownScene, outbox: &mut Outbox) {
    let (count, title) = (units::count(overlaps.count), overlaps.scheme.title());
    ui.vertical(|ui| {
        ui.spacing_mut().item_spacing = vec2(12.0, 0.0);
        ui.spacing_mut().interact_size.y = 19.0;
        widgets::subheading(ui, &format!("Overlaps {count} of {title} level {}", overlaps.level));
        let area =
            egui::ScrollArea::vertical().max_height(OVERLAPS_HEIGHT_PT).auto_shrink([false, true]);
        area.min_scrolled_height(OVERLAPS_HEIGHT_PT).show(ui, |ui| {
            ui.horizontal_wrapped(|ui| {
                for &tile in &overlaps.listed {
                    let link = ui.link(RichText::new(tile.to_string()).size(12.5));
                    if link.on_hover_text("Go to it, and swap the two grids").clicked() {
                        let scene = with_grids_swapped(shown.destination(), tile);
                        outbox.send(CameraCommand::FlyTo(scene.into()));
                    }
                }
            });
        });
        let listed_count = overlaps.listed.len();
        let text = match overlaps.count - listed_count as u64 {
            _ if listed_count < 2 => return,
            0 => "Copy the list".to_owned(),
            _ => format!("Copy these first {listed_count}"),
        };
        if ui.link(RichText::new(text).small().color(theme::SOFT_TEXT)).clicked() {
            let text = overlaps.listed.iter().map(|tile| format!("{tile}\n")).collect();
            outbox.send(CopyCommand::Text { text, described: format!("{listed_count} tiles") });
        }
    });
}

/// The scene with the overlapped tile selected, and the two grids changed round.
fn with_grids_swapped(mut scene: Scene, tile: Tile) -> Scene {
    if let (Some(from), Some(compare)) = (scene.selected, scene.compare) {
        scene.compare =
            Some(Compare { scheme: from.scheme(), level: compare.level.and(Some(from.z())) });
    }
    scene.go_to(tile);
    scene
}
