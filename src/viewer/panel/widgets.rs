//! Pieces that the panel's sections share.

use std::ops::RangeInclusive;

use bevy_egui::egui::collapsing_header::CollapsingState;
use bevy_egui::egui::{self, Response, RichText, Sense, Stroke, Ui, emath::Numeric, vec2};

use super::theme;
use crate::grid::Cell;
use crate::platform::{IS_PAGE, process};
use crate::viewer::state::Layout;

/// The width of the names in [`row`].
const NAME_WIDTH_PT: f32 = 76.0;

/// A part of the panel that starts folded away.
pub fn section(ui: &mut Ui, title: &str, content: impl FnOnce(&mut Ui)) {
    let mut state = section_state(ui.ctx(), title);
    let (rect, header) = ui.allocate_exact_size(vec2(ui.available_width(), 30.0), Sense::click());
    header
        .widget_info(|| egui::WidgetInfo::labeled(egui::WidgetType::CollapsingHeader, true, title));
    if header.clicked() {
        state.toggle(ui);
    }
    let colour = if header.hovered() || header.has_focus() { theme::ACCENT } else { theme::TEXT };
    let middle = rect.center().y + 3.0;
    ui.painter().hline(rect.x_range(), rect.top(), Stroke::new(1.0, theme::RULE));
    ui.painter().text(
        egui::pos2(rect.left(), middle),
        egui::Align2::LEFT_CENTER,
        title,
        egui::FontId::new(14.0, theme::medium()),
        colour,
    );
    let turn =
        egui::emath::Rot2::from_angle(state.openness(ui.ctx()) * std::f32::consts::FRAC_PI_2);
    let chevron = [vec2(-2.0, -4.0), vec2(2.0, 0.0), vec2(-2.0, 4.0)]
        .map(|point| egui::pos2(rect.right() - 6.0, middle) + turn * point);
    ui.painter().line(chevron.to_vec(), Stroke::new(1.4, theme::SOFT_TEXT));
    state.show_body_unindented(ui, |ui| {
        content(ui);
        ui.add_space(4.0);
    });
}

/// A [`section`] that unfolds by itself each time that `has_news` turns true.
pub fn section_with_news(ui: &mut Ui, title: &str, has_news: bool, content: impl FnOnce(&mut Ui)) {
    let id = egui::Id::new(("news", title));
    let had_news =
        ui.data_mut(|data| std::mem::replace(data.get_temp_mut_or_default(id), has_news));
    if has_news && !had_news {
        unfold(ui.ctx(), title);
    }
    section(ui, title, content);
}

/// A part that starts folded away inside a section or a lesson.
pub fn fold(ui: &mut Ui, title: &str, content: impl FnOnce(&mut Ui)) {
    egui::CollapsingHeader::new(title).show_unindented(ui, content);
}

/// Unfolds a [`section`].
pub fn unfold(context: &egui::Context, title: &str) {
    let mut state = section_state(context, title);
    state.set_open(true);
    state.store(context);
}

fn section_state(context: &egui::Context, title: &str) -> CollapsingState {
    CollapsingState::load_with_default_open(context, egui::Id::new(("section", title)), false)
}

/// A name, and controls that line up with those of other rows.
pub fn row<R>(ui: &mut Ui, name: &str, controls: impl FnOnce(&mut Ui) -> R) -> R {
    let row = ui.horizontal(|ui| {
        row_name(ui, name);
        controls(ui)
    });
    row.inner
}

/// A button as wide as its place.
pub fn wide_button(ui: &mut Ui, text: &str, is_selected: bool) -> Response {
    ui.add_sized([ui.available_width(), 28.0], egui::Button::new(text).selected(is_selected))
}

/// A [`wide_button`] with a tooltip. Returns whether it was pressed.
pub fn action(ui: &mut Ui, text: &str, hint: &str) -> bool {
    wide_button(ui, text, false).on_hover_text(with_local_keys(hint)).clicked()
}

/// The shortcuts that a page leaves to the browser.
pub const TAKEN_KEYS: &[&str] = if IS_PAGE { &["F5", "Ctrl+L"] } else { &[] };

/// A text that names shortcuts, as this system's keyboard names them.
pub fn with_local_keys(text: &str) -> String {
    let unnamed = |text: String, keys| text.replace(&format!(" ({keys})"), "");
    let text = TAKEN_KEYS.iter().fold(text.to_owned(), unnamed);
    if process::is_on_mac() {
        text.replace("Ctrl+", "Cmd+").replace("Alt+", "Option+")
    } else {
        text
    }
}

/// A slider that fills the rest of its row, with its number at the end.
pub fn slider<N: Numeric>(
    ui: &mut Ui,
    value: &mut N,
    range: RangeInclusive<N>,
    suffix: &str,
) -> Response {
    // Room for "100%". A wider number would push the panel out.
    const NUMBER_WIDTH_PT: f32 = 58.0;
    ui.spacing_mut().interact_size.x = NUMBER_WIDTH_PT;
    ui.spacing_mut().slider_width =
        ui.available_width() - NUMBER_WIDTH_PT - ui.spacing().item_spacing.x - 2.0;
    ui.add(
        egui::Slider::new(value, range)
            .clamping(egui::SliderClamping::Edits)
            .max_decimals(0)
            .suffix(suffix),
    )
}

/// A named drop-down list. Gives the option that was picked, if it is another than `value`.
pub fn choice<T: PartialEq + Copy>(
    ui: &mut Ui,
    name: &str,
    value: T,
    options: impl IntoIterator<Item = T>,
    title: impl Fn(T) -> String,
) -> Option<T> {
    let mut picked = value;
    named_row(ui, name, |ui| {
        let list =
            egui::ComboBox::from_id_salt(name).width(ui.available_width()).height(f32::INFINITY);
        let shown = list.selected_text(title(value)).show_ui(ui, |ui| {
            for option in options {
                ui.selectable_value(&mut picked, option, title(option));
            }
        });
        shown.response
    });
    (picked != value).then_some(picked)
}

/// A row of buttons, of which one is down. Gives another that was pressed.
pub fn switch<T: PartialEq + Copy>(
    ui: &mut Ui,
    name: &str,
    value: T,
    options: &[(&str, T, &str)],
) -> Option<T> {
    let mut picked = value;
    row(ui, name, |ui| {
        for &(title, option, help) in options {
            let button = ui.add(egui::Button::new(title).selected(value == option));
            if button.on_hover_text(help).clicked() {
                picked = option;
            }
        }
    });
    (picked != value).then_some(picked)
}

/// A named text box that fills its row.
pub fn field(ui: &mut Ui, name: &str, edit: egui::TextEdit) -> Response {
    named_row(ui, name, |ui| ui.add(edit.desired_width(f32::INFINITY)))
}

/// Whether Enter has just been pressed in a text box.
pub fn is_entered(field: &Response) -> bool {
    field.lost_focus() && field.ctx.input(|input| input.key_pressed(egui::Key::Enter))
}

/// A [`row`] of one control, which screen readers know by the row's name.
fn named_row(ui: &mut Ui, name: &str, control: impl FnOnce(&mut Ui) -> Response) -> Response {
    ui.horizontal(|ui| {
        let label = row_name(ui, name);
        control(ui).labelled_by(label.id)
    })
    .inner
}

fn row_name(ui: &mut Ui, name: &str) -> Response {
    let label = ui.weak(name);
    ui.add_space((NAME_WIDTH_PT - label.rect.width()).max(0.0));
    label
}

/// A line of a table of numbers. Each cell takes its share of the width, and ends at the right of it.
pub fn table_row<const N: usize>(ui: &mut Ui, shares: [f32; N], cells: [RichText; N]) {
    let (row, _) = ui.allocate_exact_size(
        vec2(ui.available_width(), 17.0 - ui.spacing().item_spacing.y),
        Sense::hover(),
    );
    let mut right = row.left();
    for (cell, share) in cells.into_iter().zip(shares) {
        right += row.width() * share;
        let place = egui::UiBuilder::new()
            .max_rect(row.with_max_x(right).expand2(vec2(0.0, 7.0)))
            .layout(egui::Layout::right_to_left(egui::Align::Center));
        ui.new_child(place).label(cell.small());
    }
}

/// The name of a group of rows within a section.
pub fn subheading(ui: &mut Ui, text: &str) {
    ui.add_space(3.0);
    ui.label(RichText::new(text).small().color(theme::ACCENT.gamma_multiply(0.8)));
    ui.add_space(3.0);
}

/// Small, quiet text that wraps.
pub fn note(ui: &mut Ui, text: impl Into<String>) -> Response {
    ui.add(egui::Label::new(RichText::new(text).small().weak()).wrap())
}

/// The name that a choice has on the command line, with a capital, and its help.
pub fn describe(choice: &impl clap::ValueEnum) -> (String, String) {
    let value = choice.to_possible_value().unwrap_or_default();
    let (initial, rest) = value.get_name().split_at_checked(1).unwrap_or_default();
    (initial.to_uppercase() + rest, value.get_help().map(ToString::to_string).unwrap_or_default())
}

/// Names a source, and returns whether the user wants it gone.
pub fn removable(ui: &mut Ui, name: String) -> bool {
    let row = ui.horizontal(|ui| {
        let is_removed = ui.small_button("×").on_hover_text("Remove").clicked();
        ui.add(egui::Label::new(name).truncate());
        is_removed
    });
    row.inner
}

/// Says what is going on, and returns whether the user wants it to stop.
pub fn cancel_row(ui: &mut Ui, doing: &str) -> bool {
    ui.horizontal(|ui| (ui.weak(doing), ui.button("Cancel")).1.clicked()).inner
}

/// Tiles or cells as links, each with a figure. Gives the one that was clicked.
pub fn cell_links(ui: &mut Ui, cells: impl IntoIterator<Item = (Cell, String)>) -> Option<Cell> {
    let mut clicked = None;
    compactly(ui, |ui| {
        for (cell, figure) in cells {
            ui.horizontal(|ui| {
                let hint = format!("Go to this {}", cell.grid().noun());
                if ui.link(cell.to_string()).on_hover_text(hint).clicked() {
                    clicked = Some(cell);
                }
                ui.with_layout(egui::Layout::right_to_left(egui::Align::Center), |ui| {
                    ui.label(figure)
                });
            });
        }
    });
    clicked
}

/// Rows that stand close together.
pub fn compactly(ui: &mut Ui, rows: impl FnOnce(&mut Ui)) {
    ui.scope(|ui| {
        ui.spacing_mut().item_spacing.y = 2.0;
        ui.spacing_mut().interact_size.y = 16.0;
        rows(ui);
    });
}

/// On an upright phone, a panel lies across the top, where the keyboard does not cover it.
pub fn sheet(ui: &Ui, layout: &Layout, id: &'static str) -> Option<egui::Panel> {
    const HEIGHT_SHARE: f32 = 0.52;
    let (screen, height_pt) = (ui.ctx().viewport_rect(), ui.available_height() * HEIGHT_SHARE);
    let is_upright = layout.is_small && screen.height() > screen.width();
    is_upright.then(|| egui::Panel::top(id).resizable(false).exact_size(height_pt.round()))
}
