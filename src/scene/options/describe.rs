//! The options that give a scene back.

use super::value::{OrNone, flag_text};
use super::{
    Backdrop, Columns, Height, NAME_SEPARATOR, RowLevel, RowOrder, VectorLayers, ViewOptions,
};
use crate::input::query::cell_query;
use crate::scene::{Aim, Scene};
use crate::tiling::cover::Way;

impl ViewOptions {
    /// The options that turn the default scene into exactly this one. Apart from the scheme and
    /// the level, they leave out what is at its default.
    pub fn from_scene(scene: &Scene) -> Self {
        let (default, pose, hints) = (Scene::default(), scene.pose, &scene.geometry_hints);
        let (values, question) = (&scene.values, &scene.values.question);
        let geometry_scheme = changed(
            &scene.geometry_scheme,
            if scene.geometry.is_empty() { &default.geometry_scheme } else { &scene.grid },
        );
        let implied_grid = match scene.has_values() {
            true => geometry_scheme.unwrap_or(scene.grid),
            false => default.values.listed_grid,
        };
        let mut options = Self {
            scheme: Some(scene.grid),
            zoom: Some(scene.zoom),
            select: scene.selected.map(|cell| OrNone(Some(cell_query(cell)))),
            height: pose.height_m.map(|height_m| Height(Some(height_m))),
            fov: changed_number(pose.fov_deg, default.pose.fov_deg),
            tilt: changed_number(pose.tilt_deg, default.pose.tilt_deg),
            heading: changed_number(pose.heading_deg, default.pose.heading_deg),
            flat: changed_number(scene.flat, default.flat),
            compare: scene.compare.map(|compare| OrNone(Some(compare))),
            highlight: listed(
                scene
                    .highlights
                    .iter()
                    .map(|(name, cell)| format!("{}{NAME_SEPARATOR}{name}", cell_query(*cell))),
            ),
            mark: scene.mark.as_ref().map(|mark| match mark.query() {
                (query, "") => OrNone(Some(query)),
                (query, name) => OrNone(Some(format!("{query}{NAME_SEPARATOR}{name}"))),
            }),
            grid_color: changed(&scene.grid_colour, &default.grid_colour),
            labels: changed(&scene.labels, &default.labels),
            label_id: changed(&scene.label_id, &default.label_id),
            imagery: changed(&scene.imagery, &default.imagery).map(|source| source.to_string()),
            imagery_scheme: scene.imagery_scheme.map(|rows| RowOrder(Some(rows))),
            coverage: scene.coverage.map(|coverage| OrNone(Some(coverage))),
            vector_layers: scene.vector_layers.clone().map(|names| VectorLayers(Some(names))),
            against: scene.against.clone().map(|path| OrNone(Some(path))),
            geometry: listed(scene.geometry.iter().cloned()),
            geometry_scheme,
            id: hints.id_key.map(|key| OrNone(Some(key))),
            columns: listed(hints.columns.iter().cloned()).map(Columns),
            crs: hints.crs.map(|crs| OrNone(Some(crs))),
            layer: hints.layer.clone().map(|layer| OrNone(Some(layer))),
            short_way: (hints.way == Way::Short).then_some(true),
            skip_bad_rows: hints.skips_bad_rows.then_some(true),
            cover_box: scene.cover_box.map(|bounds| OrNone(Some(bounds))),
            values: listed(values.paths.iter().map(|path| OrNone(Some(path.clone())))),
            values_scheme: changed(&values.listed_grid, &implied_grid),
            value: question.column.clone().map(|column| OrNone(Some(column))),
            stat: question.stat.map(|stat| OrNone(Some(stat))),
            level: question.only_level.map(|level| OrNone(Some(RowLevel(level)))),
            ramp: changed(&values.ramp, &default.values.ramp),
            classes: changed(&values.classes, &default.values.classes),
            hide: listed(scene.hidden.iter().map(|&layer| OrNone(Some(layer)))),
            show: listed(scene.shown.iter().map(|&overlay| OrNone(Some(overlay)))),
            theme: changed(&scene.theme, &default.theme),
            background: scene.background.map(|background| Backdrop(Some(background))),
            title: changed(&scene.title, &default.title),
            size: changed(&scene.size, &default.size),
            scale: changed_number(scene.scale, default.scale),
            ..Self::default()
        };
        match pose.aim {
            Aim::Home => {}
            Aim::Point(point) => {
                (options.lat, options.lon) = (Some(point.lat_deg()), Some(point.lon_deg()));
            }
            Aim::Cell(cell) if scene.selected == Some(cell) && cell.grid() == scene.grid => {
                (options.goto, options.select) = (Some(cell_query(cell)), None);
            }
            Aim::Cell(cell) => options.frame = Some(cell_query(cell)),
            Aim::Box(bounds) => options.frame_box = Some(bounds),
        }
        options
    }

    /// The same for a command or a link. They have no keys, and keep what they open from being
    /// framed.
    pub fn to_share(scene: &Scene) -> Self {
        let mut options = Self::from_scene(scene).without_keys();
        if options.names_content() && !options.aims_camera() {
            options.frame = Some("none".to_owned());
        }
        options
    }

    /// Whether an option is repeated on the command line, instead of taking a list with commas.
    pub fn is_repeatable(key: &str) -> bool {
        ["highlight", "geometry", "values"].contains(&key)
    }

    /// Each option that is set, with its value. One that is repeatable comes once for each.
    fn to_pairs(&self) -> Vec<(String, toml::Value)> {
        // JSON keeps the fields in their order, which TOML's own table does not.
        let Ok(serde_json::Value::Object(fields)) = serde_json::to_value(self) else {
            unreachable!("options are a struct of plain values");
        };
        let pairs = fields.into_iter().flat_map(|(key, value)| {
            let values = match serde_json::from_value(value) {
                Ok(Some(toml::Value::Array(items))) if Self::is_repeatable(&key) => items,
                value => Vec::from_iter(value.ok().flatten()),
            };
            values.into_iter().map(move |value| (key.clone(), value))
        });
        pairs.collect()
    }

    /// The options as keys and texts, not yet escaped.
    pub fn to_texts(&self) -> impl Iterator<Item = (String, String)> + use<> {
        self.to_pairs().into_iter().map(|(key, value)| (key, flag_text(&value)))
    }

    /// The options as the words of a command line, not yet quoted.
    pub fn to_arguments(&self) -> Vec<String> {
        let words = |(key, value)| match value {
            toml::Value::Boolean(true) => vec![format!("--{key}")],
            toml::Value::Boolean(false) => vec![format!("--{key}=false")],
            value => vec![format!("--{key}"), flag_text(&value)],
        };
        self.to_pairs().into_iter().flat_map(words).collect()
    }
}

fn changed<T: Clone + PartialEq>(value: &T, default: &T) -> Option<T> {
    (value != default).then(|| value.clone())
}

fn changed_number(value: f64, default: f64) -> Option<f64> {
    (value.to_bits() != default.to_bits()).then_some(value)
}

fn listed<T>(items: impl Iterator<Item = T>) -> Option<Vec<T>> {
    Some(items.collect::<Vec<_>>()).filter(|items| !items.is_empty())
}
