//! The lesson's own panel: a step's text and task, and the way on.

use bevy::prelude::{Mut, World};
use bevy_egui::egui::{self, Align, FontId, Layout, RichText, TextStyle, Ui, vec2};

use super::catalogue::SHIPPED;
use super::course::{self, Course};
use super::{Presenting, fold, layers, start_lesson, task, working};
use crate::teach::lesson::Block;
use crate::viewer::panel::{Dialogs, theme, widgets};
use crate::viewer::window::Session;

const WIDTH_PT: f32 = 440.0;
/// The most of a narrow window that the lesson takes.
const WIDTH_SHARE: f32 = 0.5;
const TEXT_PT: f32 = 14.5;
/// How much of what is in sight a page key scrolls by.
const PAGE_SHARE: f32 = 0.8;

/// Scrolls a screenful, or at the end of the text moves a step, so that a presenter's two
/// buttons reach everything.
pub fn page(world: &mut World, direction: i8) {
    let Some(mut course) = world.get_resource_mut::<Course>() else { return };
    if course.page.hidden_pt[usize::from(direction > 0)] > TEXT_PT {
        course.page.scroll_by = direction;
    } else if let Some(index) = course.player.index().checked_add_signed(direction.into()) {
        course::go_to_step(world, index);
    }
}

pub fn show(ui: &mut Ui, world: &mut World) {
    if !world.contains_resource::<Course>() {
        return;
    }
    course::check_selection(world);
    let width_pt = WIDTH_PT.min(ui.available_width() * WIDTH_SHARE);
    let panel = egui::Panel::right("lesson").resizable(false).exact_size(width_pt);
    panel.frame(egui::Frame::NONE.fill(theme::PANEL)).show_inside(ui, |ui| {
        let padded = egui::Frame::NONE.inner_margin(egui::Margin::symmetric(18, 10));
        // Tab follows this order: the task, then Back and Next, then the rest.
        let [header_pt, footer_pt] = [46.0, 52.0];
        let (header, rest) = ui.max_rect().split_top_bottom_at_y(ui.max_rect().top() + header_pt);
        let (body, footer) = rest.split_top_bottom_at_y(rest.bottom() - footer_pt);
        ui.scope_builder(egui::UiBuilder::new().max_rect(body), |ui| {
            scrolled_step(ui, world, padded)
        });
        for (rect, y, part) in [
            (footer, footer.top(), show_footer as fn(&mut Ui, &mut World)),
            (header, header.bottom(), show_header),
        ] {
            ui.painter().hline(rect.x_range(), y, (1.0, theme::RULE));
            if world.contains_resource::<Course>() {
                ui.scope_builder(egui::UiBuilder::new().max_rect(rect), |ui| {
                    padded.show(ui, |ui| part(ui, world))
                });
            }
        }
    });
}

fn show_header(ui: &mut Ui, world: &mut World) {
    let title = world.resource::<Course>().player.lesson().title.clone();
    ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
        ui.spacing_mut().item_spacing.x = 4.0;
        if ui.button("×").on_hover_text("Close the lesson").clicked() {
            return course::close(world);
        }
        let mut presenting = world.resource_mut::<Presenting>();
        let present = ui.add(egui::Button::new("Present").selected(presenting.is_on));
        presenting.is_on ^= present.on_hover_text("Large text, for a projector (F5)").clicked();
        let mut dialogs = world.resource_mut::<Dialogs>();
        let controls = ui.add(egui::Button::new("Panel").selected(!dialogs.hides_panel));
        dialogs.hides_panel ^=
            controls.on_hover_text("Show or hide the usual controls (F9)").clicked();
        ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
            ui.add(egui::Label::new(RichText::new(title).weak()).truncate());
        });
    });
}

fn show_footer(ui: &mut Ui, world: &mut World) {
    let course = world.resource::<Course>();
    let (index, count) = (course.player.index(), course.player.lesson().steps.len());
    let has_more = course.page.hidden_pt[1] > TEXT_PT;
    let is_last = index + 1 == count;
    ui.columns_const(|[left, middle, right]| {
        let back = left.add_enabled_ui(index > 0, |ui| widgets::wide_button(ui, "Back", false));
        if back.inner.on_hover_text("Page Up").clicked() {
            course::go_to_step(world, index - 1);
        }
        let place = RichText::new(format!("{} of {count}", index + 1)).weak();
        let place = middle
            .add_sized([middle.available_width(), 28.0], egui::Button::new(place).frame(false));
        if place.on_hover_text("Back to this step's view").clicked() {
            course::fly_to_step(world);
        }
        let text = if has_more {
            "More ↓"
        } else if is_last {
            "Finish"
        } else {
            "Next"
        };
        if widgets::wide_button(right, text, true).on_hover_text("Page Down").clicked() {
            if is_last && !has_more { course::close(world) } else { page(world, 1) }
        }
    });
}

fn scrolled_step(ui: &mut Ui, world: &mut World, padded: egui::Frame) {
    let (height_pt, course) = (ui.available_height(), world.resource::<Course>());
    let mut area = egui::ScrollArea::vertical().id_salt("step").auto_shrink(false);
    if !course.page.is_drawn {
        area = area.vertical_scroll_offset(0.0);
    }
    let mut next_lesson = None;
    world.resource_scope(|world, mut course: Mut<Course>| {
        let output = area.show(ui, |ui| {
            let screenfuls = f32::from(std::mem::take(&mut course.page.scroll_by));
            if screenfuls != 0.0 {
                ui.scroll_with_delta(vec2(0.0, -screenfuls * PAGE_SHARE * height_pt));
            }
            padded.show(ui, |ui| {
                ui.push_id(course.player.index(), |ui| {
                    show_step(ui, &mut course, world.resource_mut::<Session>().into_inner())
                });
                next_lesson = show_ending(ui, &course);
            });
        });
        let above_pt = output.state.offset.y;
        course.page.hidden_pt = [above_pt, output.content_size.y - above_pt - height_pt];
        course.page.is_drawn = true;
    });
    if let Some(index) = next_lesson {
        start_lesson(world, SHIPPED[index].clone(), None);
    }
}

fn show_step(ui: &mut Ui, course: &mut Course, session: &mut Session) {
    let style = ui.style_mut();
    style.interaction.selectable_labels = true;
    style.spacing.item_spacing.y = 10.0;
    style.text_styles.extend(
        [TextStyle::Body, TextStyle::Button].map(|kind| (kind, FontId::proportional(TEXT_PT))),
    );
    let step = course.player.step();
    ui.add_space(4.0);
    ui.label(RichText::new(&step.title).size(20.0));
    for block in &step.text {
        match block {
            Block::Paragraph(text) => _ = ui.label(prose(text)),
            Block::Figures(text) => show_figures(ui, text),
        }
    }
    if let Some(overlay) = step.switch {
        layers::switch(ui, &mut session.scene, overlay);
    }
    if let Some(calculation) = &step.working {
        fold(ui, "Every step in full", |ui| working::show(ui, calculation));
    }
    task::show(ui, course);
}

pub fn prose(text: &str) -> RichText {
    RichText::new(text).line_height(Some(TEXT_PT * 1.38))
}

/// Lines in a fixed-width font, made smaller if they would not fit.
fn show_figures(ui: &mut Ui, text: &str) {
    working::well().show(ui, |ui| {
        ui.set_width(ui.available_width());
        let longest = text.lines().map(|line| line.chars().count()).max().unwrap_or(1);
        let size_pt = ui.available_width() / longest as f32 / working::CHAR_WIDTH_EM;
        ui.label(RichText::new(text).font(FontId::monospace(size_pt.clamp(9.0, 13.5))));
    });
}

/// After the last step: the score, and the shipped lesson that was chosen to follow.
fn show_ending(ui: &mut Ui, course: &Course) -> Option<usize> {
    let lesson = course.player.lesson();
    if course.player.index() + 1 < lesson.steps.len() {
        return None;
    }
    ui.add_space(6.0);
    let (solved, tasks) = course.player.score();
    if tasks > 0 {
        ui.weak(format!("That is the last step. Tasks solved: {solved} of {tasks}."));
    }
    let next = SHIPPED.iter().position(|shipped| shipped.title == lesson.title)? + 1;
    ui.button(format!("Next lesson: {}", SHIPPED.get(next)?.title)).clicked().then_some(next)
}
