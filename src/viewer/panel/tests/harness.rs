//! The window's systems and egui, with no window and no graphics device.

use std::sync::Arc;
use std::time::Duration;

use bevy::ecs::system::RunSystemOnce;
use bevy::prelude::*;
use bevy_egui::EguiPrimaryContextPass;
use bevy_egui::egui::accesskit::Role;
use bevy_egui::egui::{self, Event, Key, Modifiers, OutputCommand, PointerButton, Pos2, pos2};
use egui_kittest::Harness;
use egui_kittest::kittest::Queryable;

use crate::draw::View;
use crate::open::OpenedView;
use crate::platform::{clock, threads};
use crate::scene::{self, Scene};
use crate::viewer::app::add_controls;
use crate::viewer::stage::{StagedView, Staging};
use crate::viewer::state::{CurrentView, Screen, ShownScene};

/// The middle of the canvas beside the panel.
pub const MIDDLE: Pos2 = pos2(800.0, 400.0);
/// Only a hung job takes this long.
const PATIENCE: Duration = Duration::from_secs(60);

pub struct Window {
    pub harness: Harness<'static, App>,
    pub clipboard: String,
}

impl Window {
    /// `keys` are those of a scene file, with `;` for a new line.
    pub fn open(keys: &str) -> Self {
        let text = format!("version = 1\n{}", keys.replace("; ", "\n"));
        let scene = scene::file::from_text(&text, "".as_ref()).unwrap();
        let mut app = App::new();
        add_controls(&mut app, OpenedView { scene, ..default() }, default());
        let builder = Harness::builder().with_size([1280.0, 800.0]).with_step_dt(0.05);
        let mut window =
            Self { harness: builder.build_ui_state(update, app), clipboard: default() };
        window.settle();
        window
    }

    pub fn resource<R: Resource>(&self) -> &R {
        self.harness.state().world().resource()
    }

    pub fn scene(&self) -> &Scene {
        &self.resource::<ShownScene>().scene
    }

    /// Runs enough frames for a command to show, and for a section to unfold.
    pub fn settle(&mut self) {
        for _ in 0..6 {
            self.step();
        }
    }

    fn step(&mut self) {
        self.harness.step();
        for command in &self.harness.output().platform_output.commands {
            if let OutputCommand::CopyText(text) = command {
                self.clipboard.clone_from(text);
            }
        }
    }

    /// Runs frames until another thread has done its work.
    #[track_caller]
    pub fn wait_until(&mut self, is_done: impl Fn(&Self) -> bool) {
        let started_at = clock::now();
        while !is_done(self) {
            assert!(started_at.elapsed() < PATIENCE, "gave up waiting");
            threads::sleep(Duration::from_millis(5));
            self.step();
        }
        self.settle();
    }

    pub fn shows(&self, text: &str) -> bool {
        self.harness.query_all_by_label_contains(text).next().is_some()
    }

    /// Clicks the last widget whose label starts so. Later ones are further down, or in front.
    #[track_caller]
    pub fn click(&mut self, label: &str) {
        let starts = |node: &egui_kittest::kittest::AccessKitNode| {
            node.label().is_some_and(|own| own.starts_with(label))
        };
        let exact = self.harness.query_all_by_label(label).next_back();
        let node = exact.or_else(|| self.harness.query_all_by(starts).next_back());
        node.unwrap_or_else(|| panic!("no {label:?}")).click_accesskit();
        self.settle();
    }

    pub fn pick(&mut self, list: &str, option: &str) {
        self.harness.get_by_role_and_label(Role::ComboBox, list).click_accesskit();
        self.settle();
        self.click(option);
    }

    pub fn fill(&mut self, field: &str, text: &str) {
        self.harness.get_by_role_and_label(Role::TextInput, field).focus();
        self.settle();
        self.chord(Modifiers::COMMAND, Key::A);
        self.type_text(text);
    }

    pub fn click_at(&mut self, position: Pos2) {
        self.drag(position, position, Modifiers::NONE);
        // Or the next click would make it a double one.
        self.harness.run_steps(12);
    }

    pub fn drag(&mut self, from: Pos2, to: Pos2, modifiers: Modifiers) {
        let button = |pos, pressed| Event::PointerButton {
            pos,
            button: PointerButton::Primary,
            pressed,
            modifiers,
        };
        self.harness.input_mut().modifiers = modifiers;
        self.send(Event::PointerMoved(from));
        self.settle();
        let [middle, end] = [from.lerp(to, 0.5), to].map(Event::PointerMoved);
        for event in [button(from, true), middle, end, button(to, false)] {
            self.send(event);
        }
        self.harness.input_mut().modifiers = Modifiers::NONE;
        self.settle();
    }

    pub fn send(&mut self, event: Event) {
        self.harness.input_mut().events.push(event);
        self.step();
    }

    pub fn type_text(&mut self, text: &str) {
        text.chars().for_each(|character| self.send(Event::Text(character.into())));
        self.settle();
    }

    pub fn press(&mut self, key: Key) {
        self.chord(Modifiers::NONE, key);
    }

    pub fn chord(&mut self, modifiers: Modifiers, key: Key) {
        for pressed in [true, false] {
            self.send(Event::Key { key, physical_key: None, pressed, repeat: false, modifiers });
        }
        self.settle();
    }

    pub fn search(&mut self, text: &str) {
        self.type_text(&format!("/{text}"));
        self.press(Key::Enter);
    }

    /// One option of the `shot` command that Ctrl+L copies, if it is not at its default.
    pub fn option(&mut self, flag: &str) -> Option<String> {
        self.chord(Modifiers::COMMAND, Key::L);
        shlex::split(&self.clipboard).unwrap().into_iter().skip_while(|word| word != flag).nth(1)
    }
}

/// One update, in which any flight lands.
fn update(ui: &mut egui::Ui, app: &mut App) {
    let world = app.world_mut();
    world.resource_mut::<Screen>().context = ui.ctx().clone();
    world.run_schedule(Update);
    world.run_schedule(EguiPrimaryContextPass);
    world.resource_mut::<ShownScene>().advance_flight(clock::now() + PATIENCE);
    world.run_schedule(Last);
    let scene = world.run_system_once(|current: CurrentView| current.on_screen()).unwrap();
    if world.resource::<StagedView>().scene != scene {
        world.insert_resource(StagedView(Arc::new(View::new(scene))));
    }
    world.run_schedule(Staging);
}
