//! The lesson's own panel: a step's text and task, and the way on.

use bevy::prelude::{Res, ResMut};
use bevy_egui::egui::{self, Align, FontId, RichText, TextStyle, Ui, vec2};

use super::catalogue::SHIPPED;
use super::{layers, task, working};
use crate::scene::Scene;
use crate::teach::lesson::{Block, Lesson};
use crate::viewer::commands::{LayoutCommand, LessonCommand, Outbox};
use crate::viewer::panel::theme::{self, PROSE_PT, prose};
use crate::viewer::panel::widgets;
use crate::viewer::state::{Course, Layout, OpenLesson, Screen, ShownScene};

const WIDTH_PT: f32 = 440.0;
/// The most of a narrow window that the lesson takes.
const WIDTH_SHARE: f32 = 0.5;
const HEADER_PT: f32 = 46.0;
const FOOTER_PT: f32 = 52.0;
/// How much of what is in sight a page key scrolls by.
const PAGE_SHARE: f32 = 0.8;

pub fn show(
    mut screen: ResMut<Screen>,
    mut open: ResMut<OpenLesson>,
    shown: Res<ShownScene>,
    layout: Res<Layout>,
    mut outbox: Outbox,
) {
    let Some(course) = open.0.as_mut().filter(|_| !layout.is_bare) else { return };
    screen.lay_out("beside", |ui| {
        let width_pt = WIDTH_PT.min(ui.available_width() * WIDTH_SHARE);
        let panel = widgets::sheet(ui, &layout, "lesson above")
            .unwrap_or_else(|| egui::Panel::right("lesson").resizable(false).exact_size(width_pt));
        panel.frame(egui::Frame::NONE.fill(theme::PANEL)).show_inside(ui, |ui| {
            let whole = ui.max_rect();
            let (header, rest) = whole.split_top_bottom_at_y(whole.top() + HEADER_PT);
            let (body, footer) = rest.split_top_bottom_at_y(whole.bottom() - FOOTER_PT);
            let within = |rect| egui::UiBuilder::new().max_rect(rect);
            // Tab follows this order: the task, then Back and Next, then the rest.
            ui.scope_builder(within(body), |ui| {
                ui.set_clip_rect(body);
                scrolled_step(ui, course, &shown.scene, &mut outbox)
            });
            ui.scope_builder(within(footer), |ui| {
                padded(ui, |ui| show_footer(ui, course, &mut outbox))
            });
            let title = &course.player.lesson().title;
            ui.scope_builder(within(header), |ui| {
                padded(ui, |ui| show_header(ui, title, &layout, &mut outbox))
            });
            for y in [header.bottom(), footer.top()] {
                ui.painter().hline(whole.x_range(), y, (1.0, theme::RULE));
            }
        });
    });
}

fn padded(ui: &mut Ui, content: impl FnOnce(&mut Ui)) {
    egui::Frame::NONE.inner_margin(egui::Margin::symmetric(18, 10)).show(ui, content);
}

fn show_header(ui: &mut Ui, title: &str, layout: &Layout, outbox: &mut Outbox) {
    ui.with_layout(egui::Layout::right_to_left(Align::Center), |ui| {
        ui.spacing_mut().item_spacing.x = 4.0;
        if ui.button("×").on_hover_text("Close the lesson").clicked() {
            outbox.send(LessonCommand::Close);
        }
        let present = egui::Button::new("Present").selected(layout.is_presenting);
        let hint = widgets::with_local_keys("Large text, for a projector (F5)");
        if !layout.is_small && ui.add(present).on_hover_text(hint).clicked() {
            outbox.send(LayoutCommand::TogglePresenting);
        }
        let controls = ui.add(egui::Button::new("Panel").selected(!layout.hides_panel));
        if controls.on_hover_text("Show or hide the usual controls (F9)").clicked() {
            outbox.send(LayoutCommand::TogglePanel);
        }
        ui.with_layout(egui::Layout::left_to_right(Align::Center), |ui| {
            ui.add(egui::Label::new(RichText::new(title).weak()).truncate());
        });
    });
}

fn show_footer(ui: &mut Ui, course: &Course, outbox: &mut Outbox) {
    let (index, count) = (course.player.index(), course.player.lesson().steps.len());
    ui.columns_const(|[left, middle, right]| {
        if left.add_enabled_ui(index > 0, |ui| widgets::action(ui, "Back", "Page Up")).inner {
            outbox.send(LessonCommand::GoToStep(index - 1));
        }
        let place = RichText::new(format!("{} of {count}", index + 1)).weak();
        let place = middle
            .add_sized([middle.available_width(), 28.0], egui::Button::new(place).frame(false));
        if place.on_hover_text("Back to this step's view").clicked() {
            outbox.send(LessonCommand::FlyToStep);
        }
        let (text, command) = if course.page.has_more(1) {
            ("More ↓", LessonCommand::Page(1))
        } else if index + 1 == count {
            ("Finish", LessonCommand::Close)
        } else {
            ("Next", LessonCommand::Page(1))
        };
        if widgets::wide_button(right, text, true).on_hover_text("Page Down").clicked() {
            outbox.send(command);
        }
    });
}

fn scrolled_step(ui: &mut Ui, course: &mut Course, scene: &Scene, outbox: &mut Outbox) {
    let height_pt = ui.available_height();
    let mut area = egui::ScrollArea::vertical().id_salt("step").auto_shrink(false);
    if !course.page.is_drawn {
        area = area.vertical_scroll_offset(0.0);
    }
    let output = area.show(ui, |ui| {
        let screenfuls = f32::from(std::mem::take(&mut course.page.scroll_by));
        if screenfuls != 0.0 {
            ui.scroll_with_delta(vec2(0.0, -screenfuls * PAGE_SHARE * height_pt));
        }
        padded(ui, |ui| {
            ui.push_id(course.player.index(), |ui| show_step(ui, course, scene, outbox));
            if let Some(next) = show_ending(ui, course) {
                outbox.send(LessonCommand::Start(next.clone().into(), None));
            }
        });
    });
    let above_pt = output.state.offset.y;
    course.page.hidden_pt = [above_pt, output.content_size.y - above_pt - height_pt];
    course.page.is_drawn = true;
}

fn show_step(ui: &mut Ui, course: &mut Course, scene: &Scene, outbox: &mut Outbox) {
    let style = ui.style_mut();
    style.interaction.selectable_labels = true;
    style.spacing.item_spacing.y = 10.0;
    style.text_styles.extend(
        [TextStyle::Body, TextStyle::Button].map(|kind| (kind, FontId::proportional(PROSE_PT))),
    );
    let step = course.player.step();
    ui.add_space(4.0);
    ui.label(RichText::new(&step.title).size(20.0).family(theme::medium()));
    for block in &step.text {
        match block {
            Block::Paragraph(text) => _ = ui.label(prose(text)),
            Block::Figures(text) => show_figures(ui, text),
        }
    }
    if let Some(overlay) = step.switch {
        layers::switch(ui, scene, overlay, outbox);
    }
    if let Some(calculation) = &step.working {
        widgets::fold(ui, "Every step in full", |ui| working::show(ui, calculation));
    }
    task::show(ui, course);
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
fn show_ending(ui: &mut Ui, course: &Course) -> Option<&'static Lesson> {
    let lesson = course.player.lesson();
    if course.player.index() + 1 < lesson.steps.len() {
        return None;
    }
    ui.add_space(6.0);
    let (solved, tasks) = course.player.score();
    if tasks > 0 {
        ui.weak(format!("That is the last step. Tasks solved: {solved} of {tasks}."));
    }
    let next = SHIPPED.iter().skip_while(|shipped| shipped.title != lesson.title).nth(1)?;
    ui.button(format!("Next lesson: {}", next.title)).clicked().then_some(next)
}
