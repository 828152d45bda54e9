//! How to read what geometry files do not say themselves.

use bevy_egui::egui::{self, RichText, Ui};

use crate::input::crs::Crs;
use crate::input::geometry::Hints;
use crate::scene::options::{Columns, Value};
use crate::tiling::IdKey;
use crate::tiling::cover::Way;
use crate::viewer::panel::{theme, widgets};

/// The text boxes, which count once the user leaves them.
#[derive(Default)]
pub struct HintFields {
    /// What the boxes were last filled from.
    shown: Hints,
    crs: String,
    columns: String,
    layer: String,
    fault: Option<String>,
}

impl HintFields {
    /// Gives the new hints, if the user has changed any.
    pub fn show(&mut self, ui: &mut Ui, hints: &Hints) -> Option<Hints> {
        if self.shown != *hints {
            *self = Self {
                shown: hints.clone(),
                crs: hints.crs.map(|crs| crs.to_string()).unwrap_or_default(),
                columns: hints.columns.join(","),
                layer: hints.layer.clone().unwrap_or_default(),
                fault: None,
            };
        }
        let mut new = hints.clone();
        if let Some(text) =
            typed(ui, "System", &mut self.crs, "EPSG:4326", "Of a file that names none")
        {
            let crs = text.map(Crs::read).transpose();
            self.fault = crs.map(|crs| new.crs = crs).err();
        }
        if let Some(fault) = &self.fault {
            ui.label(RichText::new(fault).small().color(theme::ERROR));
        }
        let help = "By name or number: LON,LAT, or Z,X,Y, or one of ids or shapes";
        if let Some(text) = typed(ui, "Columns", &mut self.columns, "From the header", help) {
            new.columns =
                text.and_then(|text| Columns::read(text).ok()).map_or_else(Vec::new, |list| list.0);
        }
        if let Some(text) =
            typed(ui, "Layer", &mut self.layer, "All", "One table, sheet or Shapefile")
        {
            new.layer = text.map(str::to_owned);
        }
        let keys = [None].into_iter().chain(IdKey::ALL.iter().copied().map(Some));
        let title = |key: Option<IdKey>| key.map_or("From the numbers", IdKey::name).to_owned();
        new.id_key =
            widgets::choice(ui, "Listed ids", hints.id_key, keys, title).unwrap_or(hints.id_key);
        let mut is_short = hints.way == Way::Short;
        ui.checkbox(&mut is_short, "Take the short way")
            .on_hover_text("Let edges that span more than 180° cross the antimeridian");
        new.way = if is_short { Way::Short } else { Way::AsWritten };
        ui.checkbox(&mut new.skips_bad_rows, "Skip bad rows")
            .on_hover_text("Warn of each bad row or feature, and go on");
        (new != *hints).then_some(new)
    }
}

/// A text box. Once it is left, gives its text, or `None` within if it is empty.
fn typed<'a>(
    ui: &mut Ui,
    name: &str,
    text: &'a mut String,
    usual: &str,
    help: &str,
) -> Option<Option<&'a str>> {
    let field = widgets::field(ui, name, egui::TextEdit::singleline(text).hint_text(usual));
    field
        .on_hover_text(help)
        .lost_focus()
        .then(|| Some(text.trim()).filter(|text| !text.is_empty()))
}
