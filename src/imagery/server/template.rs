//! URL templates: a tile's address, and the levels and credit that follow the `#`.

use std::ops::RangeInclusive;

use anyhow::Result;
use url::Url;

use super::placeholder::{self, Placeholder};
use super::presets::{self, PRESETS, Preset};
use crate::imagery::{Credit, Levels, redact, secrets};
use crate::platform::network::Login;
use crate::support::bad_input::bad_input;
use crate::tiling::{Scheme, Tile};

enum Part {
    Text(String),
    Placeholder(Placeholder),
}

/// A checked URL template. It may hold a key, so it has no `Debug` or `Display`.
pub struct Template {
    parts: Vec<Part>,
    login: Option<Login>,
    /// The address of one tile, which stands for the server.
    sample: Url,
    service: Option<&'static Preset>,
    levels: Levels,
    pub(super) own_credit: Option<String>,
}

impl Template {
    /// Reads a preset's name or a URL template.
    pub fn parse(imagery: &str) -> Result<Self> {
        let preset = PRESETS.iter().find(|preset| preset.name == imagery);
        let text = preset.map_or(imagery, |preset| preset.template).trim();
        Self::read(text).map_err(|reason| bad_input(format!("{} {reason}", redact(text))))
    }

    fn read(text: &str) -> Result<Self, String> {
        let (mut levels, text) = without_josm_prefix(text)?;
        let (protocol, rest) = text.split_once("://").unwrap_or_default();
        if !["http", "https"].contains(&protocol.to_ascii_lowercase().as_str()) {
            return Err("must start with https:// or http://".to_owned());
        }
        let (login, rest) = secrets::split_login(rest);
        let (address, fragment) = rest.split_once('#').unwrap_or((rest, ""));
        if address.contains(secrets::MARK) {
            return Err("was saved without its key: give the whole URL with --imagery".to_owned());
        }
        let mut own_credit = None;
        for (name, value) in secrets::settings(fragment) {
            match name {
                "levels" => levels = level_range(value, '-')?,
                _ => own_credit = Some(secrets::decode_text(value)),
            }
        }
        let parts = split(&format!("{protocol}://{}", placeholder::unescape(address)))?;
        check_names_a_tile(&parts)?;
        let first = Tile::new(Scheme::XYZ, 1, 0, 0).map_err(|error| error.to_string())?;
        let sample =
            Url::parse(&expand(&parts, first)).map_err(|error| format!("is not a URL: {error}"))?;
        let service = presets::service_at(&sample);
        if let Some(service) = service.filter(|_| sample.scheme() != "https") {
            return Err(format!("must start with https:// for {}", service.title));
        }
        let levels: Levels = levels
            .filter(|&level| service.is_none_or(|service| level <= service.max_level))
            .filter(|&level| placeholders(&parts).all(|each| each.can_spell(level)))
            .collect();
        if levels.iter().next().is_none() {
            return Err("has no level that can be asked for".to_owned());
        }
        let own_credit = own_credit.filter(|credit| !credit.trim().is_empty());
        Ok(Self { parts, login: login.map(Login::parse), sample, service, levels, own_credit })
    }

    /// A tile's address, with spaces and other letters escaped, and without the login.
    pub fn url(&self, tile: Tile) -> String {
        let expanded = expand(&self.parts, tile);
        Url::parse(&expanded).map_or(expanded, String::from)
    }

    pub fn login(&self) -> Option<&Login> {
        self.login.as_ref()
    }

    /// The protocol, host and port, which tell one server from another.
    pub fn origin(&self) -> String {
        self.sample.origin().ascii_serialization()
    }

    /// Whether its addresses end as those of vector tiles do.
    pub fn names_vector_tiles(&self) -> bool {
        [".pbf", ".mvt"].iter().any(|ending| self.sample.path().ends_with(ending))
    }

    pub fn levels(&self) -> Levels {
        self.levels
    }

    /// The credit for tiles of the levels `shown`. A known service's own cannot be replaced.
    pub fn credit(&self, shown: Levels) -> Credit {
        let Some(service) = self.service else {
            let host = || format!("Tiles from {}", self.sample.host_str().unwrap_or_default());
            return Credit { text: self.own_credit.clone().unwrap_or_else(host), link: None };
        };
        let notices = service.notices.iter().filter(|notice| {
            notice.paths.iter().any(|start| self.sample.path().starts_with(start))
                && notice.levels.clone().any(|level| shown.contains(level))
        });
        let notices = notices.map(|notice| notice.text);
        let words = self.own_credit.as_deref().into_iter().chain(notices).chain([service.credit]);
        Credit { text: words.collect::<Vec<_>>().join(" · "), link: Some(service.link) }
    }

    /// Refuses `job`, which draws many pictures, if the service forbids bulk fetching.
    pub fn check_bulk_use(&self, job: &str) -> Result<()> {
        match self.service {
            Some(service) if !service.allows_bulk => Err(bad_input(format!(
                "{job} cannot use {}: {}'s tile policy forbids bulk fetching; use a tileset or another server",
                service.name, service.title
            ))),
            _ => Ok(()),
        }
    }
}

/// JOSM starts a template with `tms:`, `tms[FINEST]:` or `tms[COARSEST,FINEST]:`.
fn without_josm_prefix(text: &str) -> Result<(RangeInclusive<u8>, &str), String> {
    match text.strip_prefix("tms[").and_then(|rest| rest.split_once("]:")) {
        Some((levels, rest)) if levels.contains(',') => Ok((level_range(levels, ',')?, rest)),
        Some((finest, rest)) => Ok((0..=*level_range(finest, ',')?.end(), rest)),
        None => Ok((0..=Scheme::XYZ.max_level(), text.strip_prefix("tms:").unwrap_or(text))),
    }
}

fn level_range(text: &str, separator: char) -> Result<RangeInclusive<u8>, String> {
    let finest = Scheme::XYZ.max_level();
    let (first, last) = text.split_once(separator).unwrap_or((text, text));
    match (first.trim().parse(), last.trim().parse()) {
        (Ok(first), Ok(last)) if first <= last && last <= finest => Ok(first..=last),
        _ => Err(format!("has bad levels: give them as 11{separator}12, from 0 to {finest}")),
    }
}

fn split(mut text: &str) -> Result<Vec<Part>, String> {
    let mut parts = Vec::new();
    while let Some((before, after)) = text.split_once('{')
        && let Some((name, rest)) = after.split_once('}')
    {
        // OpenLayers 2 and MapProxy write `${z}`.
        parts.push(Part::Text(before.strip_suffix('$').unwrap_or(before).to_owned()));
        parts.push(Part::Placeholder(Placeholder::parse(name).ok_or_else(|| unknown(name))?));
        text = rest;
    }
    parts.push(Part::Text(text.to_owned()));
    if parts.iter().any(|part| matches!(part, Part::Text(text) if text.contains(['{', '}']))) {
        return Err("has a brace without its partner".to_owned());
    }
    Ok(parts)
}

fn unknown(name: &str) -> String {
    let advice = match name.to_ascii_lowercase().as_str() {
        name if name.starts_with("header(") => return "holds a header: use --header".to_owned(),
        "tilematrixset" => {
            "a Web Mercator set from the service's capabilities, such as GoogleMapsCompatible"
        }
        "style" => "a style from the service's capabilities, such as default",
        _ => "its value, or one of {z} {x} {y} {-y} {s} {r} {quadkey}",
    };
    let is_word = name.len() <= 20 && name.chars().all(|c| c.is_ascii_alphabetic() || c == '_');
    let shown = if is_word { format!("{{{name}}}") } else { "it".to_owned() };
    format!("has an unknown placeholder: replace {shown} with {advice}")
}

fn check_names_a_tile(parts: &[Part]) -> Result<(), String> {
    use Placeholder::{Column, Level, Quadkey, RowFromNorth, RowFromSouth};
    let has = |wanted: Placeholder| placeholders(parts).any(|each| *each == wanted);
    let has_level = placeholders(parts).any(|each| matches!(each, Level { .. }));
    if has(Quadkey) || has_level && has(Column) && (has(RowFromNorth) || has(RowFromSouth)) {
        return Ok(());
    }
    let advice = match parts {
        [Part::Text(text)] if text.contains("/MapServer") => {
            "; ArcGIS has its tiles at MapServer/tile/{z}/{y}/{x}"
        }
        _ => "",
    };
    Err(format!(
        "is not a tile URL template: it needs {{z}}, {{x}} and {{y}} or {{-y}}, or {{quadkey}}{advice}"
    ))
}

fn placeholders(parts: &[Part]) -> impl Iterator<Item = &Placeholder> {
    parts.iter().filter_map(|part| match part {
        Part::Placeholder(placeholder) => Some(placeholder),
        Part::Text(_) => None,
    })
}

fn expand(parts: &[Part], tile: Tile) -> String {
    let text = |part: &Part| match part {
        Part::Text(text) => text.clone(),
        Part::Placeholder(placeholder) => placeholder.text(tile),
    };
    parts.iter().map(text).collect()
}
