//! The mouse, the wheel and touch on the globe.

use bevy::math::DVec2;
use bevy::prelude::World;
use bevy_egui::egui::{self, CursorIcon, PointerButton, Response};

use super::{Session, orbit};
use crate::earth::{Bounds, LonLat};
use crate::scene::navigation;
use crate::support::units;

/// Scrolling this many points halves the height.
const SCROLL_PT_PER_HALVING: f64 = 110.0;
/// A double click divides the height by this.
const DIVE_FACTOR: f64 = 4.0;

/// A position in the window, in points from the corner of the canvas.
pub fn on_canvas(canvas: &Response, position: egui::Pos2) -> DVec2 {
    let offset = position - canvas.rect.min;
    DVec2::new(offset.x.into(), offset.y.into())
}

/// Acts on this frame's input. egui gives the canvas only what no panel or dialog has taken.
pub fn navigate(canvas: &Response, world: &mut World) {
    orbit::set_dragging(world, canvas.dragged_by(PointerButton::Secondary));
    let session = world.resource_mut::<Session>().into_inner();
    let size_pt = session.size_pt();
    let (press, scroll_pt, pinch) = canvas.ctx.input(|input| {
        (input.pointer.press_origin(), input.smooth_scroll_delta.y, input.zoom_delta())
    });

    let is_dragged =
        canvas.dragged_by(PointerButton::Primary) || canvas.dragged_by(PointerButton::Middle);
    if !drag_box(canvas, session)
        && let Some(to) = canvas.interact_pointer_pos().filter(|_| is_dragged)
    {
        // A press becomes a drag only after some travel, which must not be lost.
        let from = press.filter(|_| canvas.drag_started()).unwrap_or(to - canvas.drag_delta());
        if from != to {
            session.stop_flight();
            navigation::drag(
                &mut session.scene,
                size_pt,
                on_canvas(canvas, from),
                on_canvas(canvas, to),
            );
        }
        canvas.ctx.set_cursor_icon(CursorIcon::Grabbing);
    }

    let Some(pointer_pt) = canvas.hover_pos().map(|position| on_canvas(canvas, position)) else {
        session.hovered = None;
        return;
    };
    let factor = (-f64::from(scroll_pt) / SCROLL_PT_PER_HALVING).exp2() / f64::from(pinch);
    if factor != 1.0 && factor.is_normal() {
        session.stop_flight();
        navigation::zoom(&mut session.scene, size_pt, factor, pointer_pt);
    }
    let under_pointer = session.view().tile_at(pointer_pt);
    session.hovered = under_pointer.filter(|_| !canvas.dragged() && !session.is_flying());
    if canvas.double_clicked() {
        session.stop_flight();
        session.fly(|scene| navigation::zoom(scene, size_pt, DIVE_FACTOR.recip(), pointer_pt));
    } else if canvas.clicked() {
        session.scene.selected = under_pointer;
    }
}

/// A drag that starts with Shift down draws the scene's box. Returns whether this is one.
fn drag_box(canvas: &Response, session: &mut Session) -> bool {
    if !canvas.dragged_by(PointerButton::Primary) {
        return false;
    }
    let camera = session.view().camera;
    let ground = |position: Option<egui::Pos2>| camera.ground_at(on_canvas(canvas, position?));
    if canvas.drag_started() {
        let press = canvas
            .ctx
            .input(|input| input.pointer.press_origin().filter(|_| input.modifiers.shift));
        canvas.ctx.data_mut(|data| data.insert_temp(canvas.id, ground(press)));
    }
    let Some(Some(from)) = canvas.ctx.data(|data| data.get_temp::<Option<LonLat>>(canvas.id))
    else {
        return false;
    };
    if let Some(to) = ground(canvas.interact_pointer_pos()) {
        let per_degree = 10_f64.powi(units::degree_decimals(camera.metres_per_pixel(to)).into());
        let sorted = |degrees: [f64; 2]| {
            let [first, second] = degrees.map(|value| (value * per_degree).round() / per_degree);
            (first.min(second), first.max(second))
        };
        let (west, east) = sorted([from.lon_deg(), to.lon_deg()]);
        let (south, north) = sorted([from.lat_deg(), to.lat_deg()]);
        // On the globe, the box takes the short way round.
        let (west, east) = if east - west > 180.0 && session.scene.flat == 0.0 {
            (east, west)
        } else {
            (west, east)
        };
        session.scene.cover_box = Some(Bounds { west, south, east, north });
    }
    canvas.ctx.set_cursor_icon(CursorIcon::Crosshair);
    true
}
