//! What makes the view a figure: its title, theme and highlights, and the ways to keep it.

use bevy::ecs::system::SystemParam;
use bevy::prelude::{Local, Res};
use bevy_egui::egui::{self, Ui};
use clap::ValueEnum;

use super::widgets;
use crate::link::page;
use crate::platform::IS_PAGE;
use crate::scene::Theme;
use crate::viewer::commands::{
    CopyCommand, DialogCommand, LayoutCommand, Outbox, Saveable, SceneCommand,
};
use crate::viewer::state::ShownScene;

#[derive(SystemParam)]
pub struct FigureSection<'w, 's> {
    shown: Res<'w, ShownScene>,
    /// The web page's address as it is being typed. `None` until the section is first shown.
    address: Local<'s, Option<String>>,
    outbox: Outbox<'w, 's>,
}

impl FigureSection<'_, '_> {
    pub fn show(&mut self, ui: &mut Ui) {
        let (scene, outbox) = (&self.shown.scene, &mut self.outbox);
        let mut title = scene.title.clone();
        let edit = egui::TextEdit::singleline(&mut title).char_limit(200).hint_text("None");
        if widgets::field(ui, "Title", edit).changed() {
            outbox.send(SceneCommand::SetTitle(title));
        }
        let themes: Vec<_> = Theme::value_variants()
            .iter()
            .map(|&theme| (theme, widgets::describe(&theme)))
            .collect();
        let options: Vec<_> =
            themes.iter().map(|(theme, (name, help))| (&**name, *theme, &**help)).collect();
        if let Some(theme) = widgets::switch(ui, "Theme", scene.theme, &options) {
            outbox.send(SceneCommand::SetTheme(theme));
        }
        widgets::row(ui, "Highlight", |ui| {
            let add = ui.add_enabled(scene.selected.is_some(), egui::Button::new("Selected tile"));
            if add.on_disabled_hover_text("Click a tile first").clicked() {
                outbox.send(SceneCommand::HighlightSelected);
            }
            if ui.add_enabled(!scene.highlights.is_empty(), egui::Button::new("Clear")).clicked() {
                outbox.send(SceneCommand::ClearHighlights);
            }
        });

        ui.columns_const(|[left, right]| {
            if widgets::action(left, "Export…", "Choose the size and format (Ctrl+E)") {
                outbox.send(LayoutCommand::ShowExport(true));
            }
            if widgets::action(right, "Copy as command", "The shot command for this view (Ctrl+L)")
            {
                outbox.send(CopyCommand::ViewAsCommand);
            }
            if widgets::action(left, "Open…", "A scene, a picture, geometry or a tileset (Ctrl+O)")
            {
                outbox.send(DialogCommand::OpenFile);
            }
            if widgets::action(right, "Save scene…", "A small text file that brings this view back")
            {
                let (title, name) = ("Save the scene", "scene.toml".to_owned());
                outbox.send(DialogCommand::Save { title, name, what: Saveable::Scene });
            }
        });
        self.show_link(ui);
    }

    fn show_link(&mut self, ui: &mut Ui) {
        if !IS_PAGE {
            let known = || page::known().ok().flatten().unwrap_or_default();
            let address = self.address.get_or_insert_with(known);
            let edit = egui::TextEdit::singleline(address).hint_text("Its address, for links");
            let field = widgets::field(ui, "Web page", edit)
                .on_hover_text("Where the folder that scripts/web writes is hosted");
            if field.lost_focus() && !address.trim().is_empty() && *address != known() {
                let kept = page::checked(address).and_then(|checked| page::remember(&checked));
                self.outbox.report(kept.map(|()| "Links will lead to that page".to_owned()));
            }
        }
        if widgets::action(ui, "Copy link", "It opens this view in a browser (K)") {
            self.outbox.send(CopyCommand::Link);
        }
    }
}
