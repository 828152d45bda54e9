//! Links: the web page's address, `#`, and a view as in a query string. `docs/web.md` has the format.
//!
//! A link may come from anyone, so it can name no file, and it is written without keys.

pub mod page;
#[cfg(test)]
mod tests;

use anyhow::{Context, Result, anyhow, bail, ensure};
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use serde::Deserialize;
use url::form_urlencoded;

use crate::draw::View;
use crate::imagery::ImagerySource;
use crate::scene::file::VERSION;
use crate::scene::options::BadOption;
use crate::scene::{Aim, Scene, ViewOptions, Zoom};
use crate::support::bad_input::bad_input;
use crate::support::text::quoted;
use crate::support::{toml_file, units};
use crate::teach::lesson::Lesson;

/// The longest text after the `#`. It has room for as many highlights as a scene has.
pub const MAX_BYTES: usize = 100_000;
/// The keys that a scene file does not have.
const OWN_KEYS: [&str; 4] = ["version", "lesson", "step", "panel"];
/// Other maps' links have these too, and the search box reads those.
const COMMON_KEYS: [&str; 5] = ["zoom", "lat", "lon", "layer", "id"];
/// Ids and lists stay readable. Brackets and quotes do not, as chat programs end a link at them.
const ESCAPED: &AsciiSet =
    &NON_ALPHANUMERIC.remove(b'-').remove(b'.').remove(b'_').remove(b',').remove(b'/').remove(b':');

/// What a link opens.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Link {
    pub scene: Scene,
    /// A shipped lesson's name, and its step from 0.
    pub lesson: Option<(&'static str, usize)>,
    /// Whether the picture is shown alone.
    pub is_bare: bool,
}

impl Link {
    /// Whether a text is meant as a link, right or wrong, rather than as a file or a tile server.
    pub fn is_meant(text: &str) -> bool {
        let Some((address, fragment)) = text.split_once('#') else { return false };
        let is_page = address.is_empty() || address.ends_with('/') || address.ends_with(".html");
        // A server's address may end with its levels.
        let has_keys = fragment.contains('=') && !fragment.starts_with("levels=");
        is_page && has_keys || Self::has_own_key(text)
    }

    /// Whether a text is a link for certain, by a key that other maps' links do not have.
    pub fn has_own_key(text: &str) -> bool {
        let is_own = |key: &str| {
            let is_option = || !option(key, "").is_err_and(|error| is_unknown(&error));
            OWN_KEYS.contains(&key) || !COMMON_KEYS.contains(&key) && is_option()
        };
        text.len() <= MAX_BYTES && pairs(text).any(|(key, _)| is_own(&key))
    }

    /// Reads a whole link, or only its `#` and what follows. An error is bad input.
    pub fn read(text: &str) -> Result<Self> {
        Self::from_pairs(text)
            .map_err(|error| bad_input(format!("the link is not valid: {error:#}")))
    }

    /// Whether a link leaves the level to the program.
    #[allow(dead_code, reason = "only a page asks")]
    pub fn is_level_free(text: &str) -> bool {
        !pairs(text)
            .any(|(key, _)| ["zoom", "box", "goto", "select", "lesson"].contains(&key.as_str()))
    }

    /// What follows the `#`. It leaves out what [`Self::lacks`] tells of, and the picture's size.
    pub fn fragment(&self) -> String {
        let scene = shared(&self.scene);
        let mut pairs = vec![("version".to_owned(), VERSION.to_string())];
        let mut is_as_step = false;
        if let Some((name, index)) = self.lesson {
            pairs
                .extend([("lesson".into(), name.into()), ("step".into(), (index + 1).to_string())]);
            let step = Lesson::named(name).and_then(|lesson| lesson.steps.into_iter().nth(index));
            is_as_step = step.is_some_and(|step| shared(&step.scene) == scene);
        }
        if !is_as_step {
            pairs.extend(ViewOptions::to_share(&scene).to_texts());
        }
        pairs.extend(self.is_bare.then(|| ("panel".to_owned(), "none".to_owned())));
        let spell =
            |(key, text): (_, String)| format!("{key}={}", utf8_percent_encode(&text, ESCAPED));
        pairs.into_iter().map(spell).collect::<Vec<_>>().join("&")
    }

    /// What the view has and its link does not, in words.
    pub fn lacks(&self) -> Option<&'static str> {
        let options = ViewOptions::from_scene(&self.scene);
        if file_key(&options).is_some() {
            Some("your files")
        } else {
            (options.clone().without_keys() != options).then_some("the server's key")
        }
    }

    fn from_pairs(text: &str) -> Result<Self> {
        let limit = units::bytes(MAX_BYTES as f64);
        ensure!(text.len() <= MAX_BYTES, "it is over the limit of {limit}");
        let (own, of_view): (Vec<_>, Vec<_>) =
            pairs(text).partition(|(key, _)| OWN_KEYS.contains(&key.as_str()));
        let given =
            |wanted| own.iter().rfind(|(key, _)| key == wanted).map(|(_, text)| text.trim());
        toml_file::check_version(given("version").unwrap_or("1"), VERSION).map_err(bad_input)?;
        let options = options(of_view)?;
        if let Some(key) = file_key(&options) {
            bail!("{key}: a link cannot name a file");
        }
        let mut link = match (given("lesson"), given("step")) {
            (Some(name), step) => Self::of_step(name, step.unwrap_or("1"))?,
            (None, Some(_)) => bail!("step needs a lesson, as in lesson=xyz&step=2"),
            (None, None) => Self::default(),
        };
        // Links that the program writes always name the scheme, and describe the whole view.
        if options.scheme.is_some() {
            link.scene = Scene::default();
        }
        options.apply(&mut link.scene).map_err(|error| match error.downcast_ref() {
            Some(BadOption(key)) => anyhow!("{key}: {}", error.root_cause()),
            None => error,
        })?;
        // As on the command line, a box is framed unless the camera has been aimed.
        if let Some(bounds) =
            link.scene.cover_box.filter(|_| options.names_geometry() && !options.aims_camera())
        {
            link.scene.pose.aim = Aim::Box(bounds);
            if options.zoom.is_none() {
                link.scene.zoom = Zoom::Level(View::new(link.scene.clone()).level_for_cover());
            }
        }
        if let Some(panel) = given("panel") {
            link.is_bare = panel.eq_ignore_ascii_case("none");
            ensure!(link.is_bare, "panel: {} is not known: write panel=none", quoted(panel));
        }
        Ok(link)
    }

    fn of_step(name: &str, step: &str) -> Result<Self> {
        let lesson = Lesson::named(name).with_context(|| {
            format!("there is no lesson {}: choose from {}", quoted(name), Lesson::names())
        })?;
        let count = lesson.steps.len();
        let number = step.parse::<usize>().ok().filter(|number| (1..=count).contains(number));
        let index = number.with_context(|| {
            format!("there is no step {}: the lesson has steps 1 to {count}", quoted(step))
        })? - 1;
        let scene = lesson.steps[index].scene.clone();
        Ok(Self { scene, lesson: lesson.name.map(|name| (name, index)), is_bare: false })
    }
}

fn pairs(text: &str) -> impl Iterator<Item = (String, String)> {
    let fragment = text.trim().split_once('#').map_or("", |(_, fragment)| fragment);
    // Mail and forums leave `&amp;` in links.
    let unescaped = |key: String| key.strip_prefix("amp;").map_or(key.clone(), str::to_owned);
    form_urlencoded::parse(fragment.as_bytes())
        .into_owned()
        .map(move |(key, text)| (unescaped(key), text))
}

/// The last value of a key counts, unless the key is repeatable.
fn options(pairs: Vec<(String, String)>) -> Result<ViewOptions> {
    let mut table = toml::Table::new();
    for (key, text) in pairs {
        // One at a time, so that an error has its key.
        option(&key, &text).map_err(|error| match toml_file::misspelling(error.message()) {
            Some(advice) => anyhow!(own_key_like(&key).unwrap_or(advice)),
            None => anyhow!("{key}: {}", error.message()),
        })?;
        match table.get_mut(&key).and_then(toml::Value::as_array_mut) {
            Some(earlier) => earlier.push(text.into()),
            None if ViewOptions::is_repeatable(&key) => _ = table.insert(key, vec![text].into()),
            None => _ = table.insert(key, text.into()),
        }
    }
    Ok(ViewOptions::deserialize(table)?)
}

fn option(key: &str, text: &str) -> Result<ViewOptions, toml::de::Error> {
    ViewOptions::deserialize(toml::Table::from_iter([(key.to_owned(), text.into())]))
}

fn is_unknown(error: &toml::de::Error) -> bool {
    toml_file::misspelling(error.message()).is_some()
}

fn own_key_like(key: &str) -> Option<String> {
    let own = OWN_KEYS.iter().find(|own| strsim::osa_distance(own, &key.to_lowercase()) <= 1)?;
    Some(format!("unknown key {key:?}: did you mean {own:?}?"))
}

/// The first option that names a file.
fn file_key(options: &ViewOptions) -> Option<&'static str> {
    let keys = [
        ("geometry", options.geometry.is_some()),
        ("values", options.names_values()),
        ("against", options.against.as_ref().is_some_and(|path| path.0.is_some())),
        ("imagery", matches!(options.imagery_source(), Some(ImagerySource::Tileset(_)))),
    ];
    keys.into_iter().find_map(|(key, is_file)| is_file.then_some(key))
}

/// A scene without its files, and with the size left to the page.
fn shared(scene: &Scene) -> Scene {
    let Scene { geometry, geometry_scheme, geometry_hints, values, against, size, scale, .. } =
        Scene::default();
    let mut scene = Scene {
        geometry,
        geometry_scheme,
        geometry_hints,
        values,
        against,
        size,
        scale,
        ..scene.clone()
    };
    if scene.imagery.path().is_some() {
        (scene.imagery, scene.imagery_scheme, scene.coverage, scene.vector_layers) =
            Default::default();
    }
    scene
}
