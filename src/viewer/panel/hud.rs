//! What floats over the globe: the compass, the pointer's place, and messages.

use std::time::{Duration, Instant};

use bevy::prelude::World;
use bevy_egui::egui::{self, Align2, Response, RichText, Sense, Stroke, Ui, vec2};

use super::theme;
use crate::earth::LonLat;
use crate::support::units;
use crate::viewer::window::{Session, Waker, pointer};

const NOTICE_TIME: Duration = Duration::from_secs(5);
const MARGIN_PT: f32 = 14.0;
const COMPASS_PT: f32 = 40.0;

pub fn show(canvas: &Response, world: &mut World) {
    let waker = world.resource::<Waker>().clone();
    let session = world.resource_mut::<Session>().into_inner();
    let area = |id: &'static str, pivot: Align2, position: egui::Pos2| {
        egui::Area::new(id.into()).pivot(pivot).fixed_pos(position).fade_in(false)
    };
    let corner = canvas.rect.shrink(MARGIN_PT).right_top();
    area("compass", Align2::RIGHT_TOP, corner).show(&canvas.ctx, |ui| compass(ui, session));

    let view = session.view();
    if let Some(point) = canvas
        .hover_pos()
        .and_then(|position| view.camera.ground_at(pointer::on_canvas(canvas, position)))
    {
        let tile = match session.hovered {
            Some(tile) => tile
                .id(view.scene.label_id)
                .filter(|id| !id.is_empty())
                .unwrap_or_else(|| tile.to_string()),
            None if view.scene.scheme.in_polar_cap(point) => "Polar cap".to_owned(),
            None => String::new(),
        };
        area("readout", Align2::RIGHT_TOP, corner - vec2(COMPASS_PT + 10.0, -2.0))
            .interactable(false)
            .show(&canvas.ctx, |ui| {
                theme::card().show(ui, |ui| {
                    ui.horizontal(|ui| {
                        ui.style_mut().wrap_mode = Some(egui::TextWrapMode::Extend);
                        ui.label(RichText::new(tile).color(theme::ACCENT));
                        ui.label(coordinates(point, view.camera.metres_per_pixel(point)));
                    });
                });
            });
    }

    session.notice.take_if(|notice| {
        !notice.is_error
            && notice.shown_at.is_some_and(|shown_at| shown_at.elapsed() >= NOTICE_TIME)
    });
    let Some(notice) = &mut session.notice else { return };
    notice.shown_at.get_or_insert_with(|| {
        waker.wake_after(NOTICE_TIME + Duration::from_millis(50));
        Instant::now()
    });
    let shown =
        area("notice", Align2::CENTER_BOTTOM, canvas.rect.center_bottom() - vec2(0.0, 64.0))
            .order(egui::Order::Foreground)
            .show(&canvas.ctx, |ui| {
                ui.set_max_width((canvas.rect.width() - 60.0).min(560.0));
                let card = theme::card().show(ui, |ui| {
                    ui.label(RichText::new(&notice.text).color(if notice.is_error {
                        theme::ERROR
                    } else {
                        theme::TEXT
                    }));
                    notice.is_error && ui.button("Dismiss").on_hover_text("Esc").clicked()
                });
                card.inner
            });
    if shown.inner {
        session.notice = None;
    }
}

/// With as many decimals as a pixel deserves.
fn coordinates(point: LonLat, pixel_m: f64) -> String {
    let decimals = usize::from(units::degree_decimals(pixel_m));
    let north = if point.lat_deg() < 0.0 { 'S' } else { 'N' };
    let east = if point.lon_deg() < 0.0 { 'W' } else { 'E' };
    format!(
        "{:.decimals$}° {north}  {:.decimals$}° {east}",
        point.lat_deg().abs(),
        point.lon_deg().abs()
    )
}

fn compass(ui: &mut Ui, session: &mut Session) {
    let (rect, button) = ui.allocate_exact_size(egui::Vec2::splat(COMPASS_PT), Sense::click());
    let rim = if button.hovered() || button.has_focus() { theme::ACCENT } else { theme::RULE };
    ui.painter().circle(rect.center(), COMPASS_PT / 2.0 - 1.0, theme::PANEL, Stroke::new(1.0, rim));
    let pose = session.scene.pose;
    let turn = egui::emath::Rot2::from_angle(-pose.heading_deg.to_radians() as f32);
    let squash = vec2(1.0, (pose.tilt_deg.to_radians().cos() as f32).max(0.45));
    for (sign, colour) in [(1.0, theme::ACCENT), (-1.0, theme::SOFT_TEXT)] {
        let needle = [vec2(0.0, -14.0), vec2(5.0, 0.0), vec2(-5.0, 0.0)]
            .map(|point| rect.center() + (turn * (point * sign)) * squash);
        ui.painter().add(egui::Shape::convex_polygon(needle.to_vec(), colour, Stroke::NONE));
    }
    if button.on_hover_text("North up, looking straight down (N)").clicked() {
        session.face_north();
    }
}
