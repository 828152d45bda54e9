//! The mouse, the wheel and touch on the globe.

use bevy::prelude::*;
use bevy_egui::egui::{CursorIcon, MultiTouchInfo, PointerButton, Response, Sense};

use crate::earth::{Bounds, LonLat};
use crate::support::units;
use crate::viewer::commands::{CameraCommand, Outbox, SceneCommand};
use crate::viewer::stage::{Hovered, PickFeature};
use crate::viewer::state::{Canvas, CurrentView, Layout, Screen};

/// Scrolling this many points halves the height: two to four notches of a wheel, as on a web map.
const SCROLL_PT_PER_HALVING: f64 = 160.0;
/// A double click divides the height by this.
const DIVE_FACTOR: f64 = 4.0;

/// Gives the globe what the panels have left. egui gives it only the input that they have not taken.
pub fn claim_canvas(mut screen: ResMut<Screen>, mut canvas: ResMut<Canvas>) {
    let response = screen.lay_out("canvas", |ui| {
        ui.interact(ui.available_rect_before_wrap(), "globe".into(), Sense::CLICK | Sense::DRAG)
    });
    let pixels_per_point = screen.context.pixels_per_point();
    canvas.set_if_neq(Canvas { rect: response.rect, pixels_per_point });
    screen.canvas = Some(response);
}

/// Acts on this frame's input.
pub fn navigate(
    screen: Res<Screen>,
    current: CurrentView,
    mut box_corner: Local<Option<LonLat>>,
    mut has_pinched: Local<bool>,
    layout: Res<Layout>,
    mut hovered: ResMut<Hovered>,
    mut outbox: Outbox,
) {
    let Some(response) = &screen.canvas else { return };
    let (press, is_shifted, scroll_pt, pinch) = screen.context.input(|input| {
        let press = input.pointer.press_origin();
        (press, input.modifiers.shift, input.smooth_scroll_delta.y, input.zoom_delta())
    });
    let fingers = screen.context.multi_touch();
    if let Some(fingers) = fingers.filter(|_| response.is_pointer_button_down_on()) {
        *has_pinched = true;
        hovered.set_if_neq(Hovered(None));
        return follow_fingers(fingers, &current, &mut outbox);
    }
    // To lift the fingers of a pinch is no tap.
    if !response.is_pointer_button_down_on() && std::mem::take(&mut *has_pinched) {
        return;
    }
    // A drag that starts with Shift down draws the scene's box.
    if response.drag_started() {
        let is_box = is_shifted && response.dragged_by(PointerButton::Primary);
        *box_corner = press.filter(|_| is_box).and_then(|press| current.ground_at(press));
    }
    let is_dragged =
        response.dragged_by(PointerButton::Primary) || response.dragged_by(PointerButton::Middle);
    match (response.interact_pointer_pos().filter(|_| is_dragged), *box_corner) {
        (Some(to), Some(corner)) => {
            let bounds = current.ground_at(to).map(|to| box_between(&current, corner, to));
            if bounds.is_some() && bounds != current.scene.cover_box {
                outbox.send(SceneCommand::SetBox(bounds));
            }
            screen.context.set_cursor_icon(CursorIcon::Crosshair);
        }
        (Some(to), None) => {
            // A press becomes a drag only after some travel, which must not be lost.
            let start = press.filter(|_| response.drag_started());
            let [from_pt, to_pt] = [start.unwrap_or(to - response.drag_delta()), to]
                .map(|position| current.canvas.offset_pt(position));
            if from_pt != to_pt {
                outbox.send(CameraCommand::Drag { from_pt, to_pt });
            }
            screen.context.set_cursor_icon(CursorIcon::Grabbing);
        }
        (None, _) => {}
    }
    let factor = (-f64::from(scroll_pt) / SCROLL_PT_PER_HALVING).exp2() / f64::from(pinch);
    let Hovered(cell) = point(response, &current, factor, &mut outbox);
    hovered.set_if_neq(Hovered(cell.filter(|_| !layout.is_bare)));
}

/// Keeps the ground between two fingers there, and zooms as they part.
fn follow_fingers(fingers: MultiTouchInfo, current: &CurrentView, outbox: &mut Outbox) {
    let [from_pt, to_pt] = [fingers.center_pos - fingers.translation_delta, fingers.center_pos]
        .map(|position| current.canvas.offset_pt(position));
    if from_pt != to_pt {
        outbox.send(CameraCommand::Drag { from_pt, to_pt });
    }
    let factor = f64::from(fingers.zoom_delta).recip();
    if factor != 1.0 && factor.is_normal() {
        outbox.send(CameraCommand::Zoom { factor, anchor_pt: Some(to_pt) });
    }
}

/// Zooms by `factor` and takes clicks, where the pointer is.
fn point(response: &Response, current: &CurrentView, factor: f64, outbox: &mut Outbox) -> Hovered {
    // A finger that taps has gone by now.
    let tap = response.interact_pointer_pos().filter(|_| response.clicked());
    let Some(position) = response.hover_pos().or(tap) else { return Hovered(None) };
    let anchor_pt = current.canvas.offset_pt(position);
    if factor != 1.0 && factor.is_normal() {
        outbox.send(CameraCommand::Zoom { factor, anchor_pt: Some(anchor_pt) });
    }
    let cell = current.view().cell_at(anchor_pt);
    if response.double_clicked() {
        outbox.send(CameraCommand::Dive { factor: DIVE_FACTOR.recip(), anchor_pt });
    } else if response.clicked() {
        outbox.send(SceneCommand::Select(cell));
        if let Some(ground) = current.ground_at(position) {
            outbox.send(PickFeature(ground));
        }
    }
    Hovered(
        cell.filter(|_| {
            response.hover_pos().is_some() && !response.dragged() && !current.is_flying()
        }),
    )
}

/// With as many decimals as a pixel deserves.
fn box_between(current: &CurrentView, from: LonLat, to: LonLat) -> Bounds {
    let pixel_m = current.view().camera.metres_per_pixel(to);
    let per_degree = 10_f64.powi(units::degree_decimals(pixel_m).into());
    let sorted = |degrees: [f64; 2]| {
        let [first, second] = degrees.map(|value| (value * per_degree).round() / per_degree);
        (first.min(second), first.max(second))
    };
    let (west, east) = sorted([from.lon_deg(), to.lon_deg()]);
    let (south, north) = sorted([from.lat_deg(), to.lat_deg()]);
    // On the globe, the box takes the short way round.
    if east - west > 180.0 && current.scene.flat == 0.0 {
        Bounds { west: east, south, east: west, north }
    } else {
        Bounds { west, south, east, north }
    }
}
