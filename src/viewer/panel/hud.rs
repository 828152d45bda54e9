//! What floats over the globe: the compass, the pointer's place, and messages.

use std::time::Duration;

use bevy::prelude::{Res, ResMut};
use bevy_egui::egui::{self, Align2, RichText, Sense, Stroke, Ui, vec2};

use super::floating::Cards;
use super::{theme, values};
use crate::earth::LonLat;
use crate::grid::Cell;
use crate::platform::clock;
use crate::scene::Pose;
use crate::support::units;
use crate::viewer::commands::{CameraCommand, LayoutCommand, NoticeCommand, Outbox};
use crate::viewer::stage::{Hovered, OpenValues};
use crate::viewer::state::{Canvas, CurrentView, Layout, Notice, OpenLesson, ShownNotice};

const NOTICE_TIME: Duration = Duration::from_secs(5);
const MARGIN_PT: f32 = 14.0;
const COMPASS_PT: f32 = 40.0;

/// The compass, the pointer's place, and on a small screen the way to the panel.
pub fn show(
    cards: Cards,
    current: CurrentView,
    hovered: Res<Hovered>,
    open: Res<OpenValues>,
    (layout, lesson): (Res<Layout>, Res<OpenLesson>),
    mut outbox: Outbox,
) {
    let (screen, canvas) = (&cards.screen, current.canvas.rect);
    if layout.is_bare {
        return;
    }
    if layout.is_small && layout.hides_panel && lesson.0.is_none() {
        let area = egui::Area::new("unfold".into()).fixed_pos(canvas.shrink(MARGIN_PT).min);
        if area.fade_in(false).show(&screen.context, unfold_button).inner {
            outbox.send(LayoutCommand::TogglePanel);
        }
    }
    let corner = canvas.shrink(MARGIN_PT).right_top();
    let area = egui::Area::new("compass".into()).pivot(Align2::RIGHT_TOP).fixed_pos(corner);
    let compass = area.fade_in(false).show(&screen.context, |ui| compass(ui, current.scene.pose));
    if compass.inner {
        outbox.send(CameraCommand::FaceNorth);
    }
    let pointer = screen.canvas.as_ref().and_then(egui::Response::hover_pos);
    let pointer = pointer.filter(|_| !screen.context.input(egui::InputState::any_touches));
    if let Some(point) = pointer.and_then(|position| current.ground_at(position)) {
        let area = egui::Area::new("readout".into()).interactable(false);
        let position = corner - vec2(COMPASS_PT + 10.0, -2.0);
        let entry = open.tallies.as_ref().and_then(|tallies| tallies.drawn.entry(hovered.0?));
        let value = entry.map(|entry| entry.value);
        cards.show(area, Align2::RIGHT_TOP, position, |ui| {
            readout(ui, &current, hovered.0, value, point)
        });
    }
}

pub fn show_message(
    cards: Cards,
    canvas: Res<Canvas>,
    mut notice: ResMut<ShownNotice>,
    mut outbox: Outbox,
) {
    let canvas = canvas.rect;
    if let Some(notice) = &mut notice.0 {
        let area = egui::Area::new("notice".into()).order(egui::Order::Foreground);
        cards.show(area, Align2::CENTER_BOTTOM, canvas.center_bottom() - vec2(0.0, 64.0), |ui| {
            ui.set_max_width((canvas.width() - 80.0).min(540.0));
            show_notice(ui, notice, &mut outbox);
        });
    }
}

fn readout(
    ui: &mut Ui,
    current: &CurrentView,
    hovered: Option<Cell>,
    value: Option<f64>,
    point: LonLat,
) {
    let scene = &current.scene;
    let tile = match hovered {
        Some(cell) => cell.label(scene.label_id),
        None if scene.grid.in_polar_cap(point) => "Polar cap".to_owned(),
        None => String::new(),
    };
    ui.horizontal(|ui| {
        ui.style_mut().wrap_mode = Some(egui::TextWrapMode::Extend);
        ui.label(RichText::new(tile).color(theme::ACCENT));
        if let Some(value) = value {
            ui.label(RichText::new(values::shown(value)).family(theme::medium()).strong());
        }
        ui.label(coordinates(point, current.view().camera.metres_per_pixel(point)));
    });
}

/// An error stays until it is dismissed.
fn show_notice(ui: &mut Ui, notice: &mut Notice, outbox: &mut Outbox) {
    let shown_at = *notice.shown_at.get_or_insert_with(|| {
        outbox.waker.wake_after(NOTICE_TIME + Duration::from_millis(50));
        clock::now()
    });
    let colour = if notice.is_error { theme::ERROR } else { theme::TEXT };
    ui.label(RichText::new(&notice.text).color(colour));
    let is_over = if notice.is_error {
        ui.button("Dismiss").on_hover_text("Esc").clicked()
    } else {
        shown_at.elapsed() >= NOTICE_TIME
    };
    if is_over {
        outbox.send(NoticeCommand::Dismiss);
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

/// Its rectangle and its response.
fn round_button(ui: &mut Ui, label: &str) -> (egui::Rect, egui::Response) {
    let (rect, button) = ui.allocate_exact_size(egui::Vec2::splat(COMPASS_PT), Sense::click());
    let rim = if button.hovered() || button.has_focus() { theme::ACCENT } else { theme::RULE };
    ui.painter().circle(rect.center(), COMPASS_PT / 2.0 - 1.0, theme::PANEL, Stroke::new(1.0, rim));
    button.widget_info(|| egui::WidgetInfo::labeled(egui::WidgetType::Button, true, label));
    (rect, button)
}

/// Returns whether it was clicked.
fn unfold_button(ui: &mut Ui) -> bool {
    let (rect, button) = round_button(ui, "Show the panel");
    for down_pt in [-5.0, 0.0, 5.0] {
        ui.painter().hline(
            rect.shrink(12.0).x_range(),
            rect.center().y + down_pt,
            (1.6, theme::TEXT),
        );
    }
    button.clicked()
}

/// Returns whether it was clicked.
fn compass(ui: &mut Ui, pose: Pose) -> bool {
    let (rect, button) = round_button(ui, "North up");
    let turn = egui::emath::Rot2::from_angle(-pose.heading_deg.to_radians() as f32);
    let squash = vec2(1.0, (pose.tilt_deg.to_radians().cos() as f32).max(0.45));
    for (sign, colour) in [(1.0, theme::ACCENT), (-1.0, theme::SOFT_TEXT)] {
        let needle = [vec2(0.0, -14.0), vec2(5.0, 0.0), vec2(-5.0, 0.0)]
            .map(|point| rect.center() + (turn * (point * sign)) * squash);
        ui.painter().add(egui::Shape::convex_polygon(needle.to_vec(), colour, Stroke::NONE));
    }
    button.on_hover_text("North up, looking straight down (N)").clicked()
}
