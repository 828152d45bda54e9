//! The question before a server that came with a scene or a lesson is contacted.

use bevy::prelude::*;
use bevy_egui::egui::{self, Align2, RichText};

use super::{theme, widgets};
use crate::imagery::{self, PRESETS};
use crate::viewer::commands::{OpenCommand, Outbox};
use crate::viewer::stage::NetworkConsent;
use crate::viewer::state::{CurrentView, Screen};

pub fn ask(
    screen: Res<Screen>,
    current: CurrentView,
    consent: Res<NetworkConsent>,
    mut outbox: Outbox,
) {
    let (source, canvas) = (&current.scene.imagery, current.canvas.rect);
    let Some(server) = source.server().filter(|_| consent.is_lacking(source)) else { return };
    let preset = PRESETS.iter().find(|preset| preset.name == server);
    let address = preset.map_or_else(|| imagery::redact(server), |preset| preset.template.into());
    let area = egui::Area::new("consent".into())
        .pivot(Align2::CENTER_TOP)
        .fixed_pos(canvas.center_top() + egui::vec2(0.0, 64.0));
    area.fade_in(false).order(egui::Order::Foreground).show(&screen.context, |ui| {
        theme::card().show(ui, |ui| {
            ui.set_width((canvas.width() - 60.0).min(420.0));
            ui.label(
                "This view takes its tiles from a server, which will see your address and where \
                 you look:",
            );
            ui.add(egui::Label::new(RichText::new(address).color(theme::ACCENT)).truncate());
            ui.columns_const(|[refuse, agree]| {
                if widgets::wide_button(refuse, "Use the built-in Earth", false).clicked() {
                    outbox.send(OpenCommand::imagery("builtin", None));
                }
                if widgets::wide_button(agree, "Contact the server", true).clicked() {
                    outbox.send(OpenCommand::AllowServer(source.clone()));
                }
            });
        });
    });
}
