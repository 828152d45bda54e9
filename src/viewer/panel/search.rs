//! The search box, and the list of what its text can mean.

use bevy::ecs::system::SystemParam;
use bevy::prelude::{Local, Res, ResMut, Resource};
use bevy_egui::egui::text::{CCursor, CCursorRange, LayoutJob};
use bevy_egui::egui::{self, Event, Key, Modifiers, Response, RichText, TextEdit, TextStyle, Ui};

use super::{theme, widgets};
use crate::grid::{Cell, Grid};
use crate::input::query::{self, Reading};
use crate::link::Link;
use crate::platform::threads;
use crate::scene::Scene;
use crate::scene::options::destination;
use crate::viewer::commands::{CameraCommand, Focus, LayoutCommand, OpenCommand, Outbox};
use crate::viewer::state::{Layout, ShownScene};

/// No more readings than this are listed.
const MAX_CHOICES: usize = 8;

/// The last reading that was gone to, and its tile.
#[derive(Resource, Default)]
pub struct Found(Option<(Reading, Cell)>);

#[derive(SystemParam)]
pub struct SearchBox<'w, 's> {
    shown: Res<'w, ShownScene>,
    layout: Res<'w, Layout>,
    found: ResMut<'w, Found>,
    text: Local<'s, String>,
    /// The list under the box, while it is open.
    list: Local<'s, Option<List>>,
    outbox: Outbox<'w, 's>,
}

/// What the text means in one grid.
pub struct List {
    grid: Grid,
    choices: Vec<Reading>,
    /// What Enter goes to. Nothing is marked for the user if the text has no single reading.
    marked: Option<usize>,
    problem: Option<String>,
    /// Half-typed text is not an error until Enter is pressed.
    is_submitted: bool,
    /// Whether a page has yet to fetch the names of places.
    is_waiting: bool,
}

impl Found {
    /// The point, place or id by which a tile was found, if it was the last one searched for.
    pub fn reading_of(&self, cell: Cell) -> Option<Reading> {
        self.0.filter(|(_, found)| *found == cell).map(|(reading, _)| reading)
    }
}

impl List {
    fn new(text: &str, grid: Grid) -> Self {
        let note = |note: &str, is_waiting| {
            let problem = Some(note.to_owned());
            Self {
                grid,
                choices: Vec::new(),
                marked: None,
                problem,
                is_submitted: false,
                is_waiting,
            }
        };
        if Link::has_own_key(text) {
            return note("Press Enter to open this link", false);
        }
        threads::attempt(|| Self::of_query(text, grid))
            .unwrap_or_else(|| note("Fetching the names of places…", true))
    }

    fn of_query(text: &str, grid: Grid) -> Self {
        let (mut choices, problem) = match query::parse(text, grid) {
            Ok(place @ Reading::Place(_)) => ([vec![place], query::namesakes(text)].concat(), None),
            Ok(reading) => (vec![reading], None),
            Err(refusal) => (refusal.offers, Some(refusal.problem)),
        };
        choices.truncate(MAX_CHOICES);
        let marked = problem.is_none().then_some(0);
        Self { grid, choices, marked, problem, is_submitted: false, is_waiting: false }
    }

    /// Moves the mark with the arrow keys, before the box can take them.
    fn follow_arrows(&mut self, ui: &Ui) {
        let Some(last) = self.choices.len().checked_sub(1) else { return };
        let presses = |key| ui.input_mut(|input| input.count_and_consume_key(Modifiers::NONE, key));
        for _ in 0..presses(Key::ArrowDown) {
            self.marked = Some(self.marked.map_or(0, |marked| last.min(marked + 1)));
        }
        for _ in 0..presses(Key::ArrowUp) {
            self.marked = Some(self.marked.map_or(last, |marked| marked.saturating_sub(1)));
        }
    }
}

impl SearchBox<'_, '_> {
    pub fn show(&mut self, ui: &mut Ui) {
        let (grid, wants_focus) = (self.shown.scene.grid, self.layout.focus == Some(Focus::Search));
        if wants_focus {
            self.outbox.send(LayoutCommand::Focus(None));
        }
        let field = text_box(ui, &mut self.text, wants_focus);
        let was_entered =
            self.list.as_ref().is_some_and(|list| list.is_waiting && list.is_submitted);
        let is_entered = widgets::is_entered(&field) || was_entered && !field.changed();
        if is_entered && Link::has_own_key(&self.text) {
            *self.list = None;
            return self.outbox.send(OpenCommand::paths(vec![self.text.trim().into()]));
        }
        let is_stale =
            self.list.as_ref().map_or(is_entered, |list| list.grid != grid || list.is_waiting);
        if field.changed() || field.gained_focus() || is_stale {
            *self.list = (!self.text.trim().is_empty()).then(|| List::new(&self.text, grid));
        }
        let Some(list) = &mut *self.list else { return };
        if field.has_focus() || is_entered {
            list.follow_arrows(ui);
        }
        list.is_submitted |= is_entered;
        let shown = show_list(&field, list);
        let entered = list.marked.filter(|_| is_entered).map(|marked| list.choices[marked]);
        match shown.inner.or(entered).map(|reading| (reading, target(reading, &self.shown.scene))) {
            Some((reading, Ok(cell))) => self.go_to(reading, cell),
            Some((_, Err(error))) => {
                (list.problem, list.is_submitted) = (Some(error.to_string()), true);
                field.request_focus();
            }
            None if ui.input(|input| input.key_pressed(Key::Escape)) => *self.list = None,
            None if is_entered && list.is_waiting => return field.request_focus(),
            None if is_entered => field.request_focus(),
            None if !field.has_focus() && !shown.response.contains_pointer() => *self.list = None,
            None => return,
        }
        ui.ctx().request_repaint();
    }

    fn go_to(&mut self, reading: Reading, cell: Cell) {
        self.outbox.send(CameraCommand::Find(reading, cell));
        (*self.list, self.found.0) = (None, Some((reading, cell)));
    }
}

fn text_box(ui: &mut Ui, text: &mut String, wants_focus: bool) -> Response {
    let id = egui::Id::new("search");
    if wants_focus {
        ui.memory_mut(|memory| memory.request_focus(id));
        // The slash that asked for the box is not part of the query.
        ui.input_mut(|input| {
            let first_typed = input.events.iter().position(|event| matches!(event, Event::Text(_)));
            if let Some(at) = first_typed.filter(|&at| input.events[at] == Event::Text("/".into()))
            {
                input.events.remove(at);
            }
        });
        select_all(ui, id, text);
    }
    let edit = TextEdit::singleline(text)
        .id(id)
        .hint_text("Go to a tile, id, position or place")
        .char_limit(query::MAX_QUERY_BYTES + 1)
        .margin(egui::Margin::symmetric(8, 6))
        .desired_width(f32::INFINITY);
    let was_focused = ui.memory(|memory| memory.has_focus(id));
    let field = ui
        .scope(|ui| {
            ui.visuals_mut().widgets.inactive.bg_stroke.color = theme::RULE;
            ui.visuals_mut().selection.stroke.color = theme::ACCENT;
            ui.add(edit)
        })
        .inner;
    if wants_focus {
        field.scroll_to_me(None);
    }
    if field.has_focus() {
        if !was_focused {
            select_all(ui, id, text);
        }
        return field;
    }
    field.on_hover_text(
        "Try here:377894440, 14/8800/5372, geohash:u33d, 52.5, 13.4, a tile URL or Berlin (/)",
    )
}

/// So that the next query replaces the last.
fn select_all(ui: &Ui, id: egui::Id, text: &str) {
    let mut state = TextEdit::load_state(ui.ctx(), id).unwrap_or_default();
    let everything = CCursorRange::two(CCursor::new(0), CCursor::new(text.chars().count()));
    state.cursor.set_char_range(Some(everything));
    state.store(ui.ctx(), id);
}

/// Floats under the box, and gives the reading that was clicked.
fn show_list(field: &Response, list: &List) -> egui::InnerResponse<Option<Reading>> {
    let area = egui::Area::new("search list".into())
        .order(egui::Order::Foreground)
        .fixed_pos(field.rect.left_bottom() + egui::vec2(0.0, 4.0))
        .fade_in(false);
    area.show(&field.ctx, |ui| {
        let card = theme::card().fill(theme::RAISED).inner_margin(4);
        ui.set_width(field.rect.width());
        let choose = |ui: &mut Ui| {
            ui.spacing_mut().item_spacing.y = 2.0;
            // Names that complete the text need no complaint above them.
            let completes = matches!(list.choices[..], [Reading::Place(_), ..]);
            if let Some(problem) = list.problem.as_ref().filter(|_| list.is_submitted || !completes)
            {
                let colour = if list.is_submitted && !list.is_waiting {
                    theme::WARNING
                } else {
                    theme::SOFT_TEXT
                };
                let label = egui::Label::new(RichText::new(problem).small().color(colour)).wrap();
                egui::Frame::NONE
                    .inner_margin(egui::Margin::symmetric(8, 4))
                    .show(ui, |ui| ui.vertical(|ui| ui.add(label)));
            }
            let mut clicked = None;
            for (index, &reading) in list.choices.iter().enumerate() {
                let button =
                    egui::Button::selectable(list.marked == Some(index), caption(ui, reading));
                if ui.add(button.wrap()).clicked() {
                    clicked = Some(reading);
                }
            }
            clicked
        };
        let layout = egui::Layout::top_down_justified(egui::Align::Min);
        card.show(ui, |ui| ui.with_layout(layout, choose).inner).inner
    })
}

fn caption(ui: &Ui, reading: Reading) -> LayoutJob {
    let mut job = LayoutJob::default();
    for (text, style, colour) in [
        (reading.query() + "\n", TextStyle::Body, theme::TEXT),
        (reading.meaning(), TextStyle::Small, theme::TEXT.gamma_multiply(0.7)),
    ] {
        job.append(&text, 0.0, egui::TextFormat::simple(style.resolve(ui.style()), colour));
    }
    job
}

fn target(reading: Reading, scene: &Scene) -> anyhow::Result<Cell> {
    destination(reading, scene.grid, reading.level_from(scene.zoom.level()))
}
