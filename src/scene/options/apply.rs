//! Checks options and makes their changes to a scene.

use std::fmt;
use std::ops::RangeInclusive;

use anyhow::{Context, Result, bail, ensure};
use glam::DVec2;

use super::value::OrNone;
use super::{Height, NAME_SEPARATOR, RowOrder, ViewOptions};
use crate::earth::{Bounds, CoordinateError, LonLat};
use crate::grid::{Cell, Grid};
use crate::imagery::ImagerySource;
use crate::input::geometry::Hints;
use crate::input::query::{self, Reading};
use crate::scene::{Aim, Camera, Mark, Pose, Scene, Size, Zoom};
use crate::support::bad_input::bad_input;
use crate::tally::Question;
use crate::tiling::cover::Way;
use crate::tiling::{IdKey, Scheme};

const HEADING_RANGE_DEG: RangeInclusive<f64> = -360.0..=360.0;
const SCALE_RANGE: RangeInclusive<f64> = 0.1..=16.0;
const MAX_HIGHLIGHTS: usize = 1000;
const MAX_TEXT_CHARS: usize = 500;

/// The context of every error of [`ViewOptions::apply`]: the key of the option at fault.
#[derive(Debug)]
pub struct BadOption(pub &'static str);

impl fmt::Display for BadOption {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "--{}", self.0)
    }
}

impl ViewOptions {
    /// Changes the scene, or leaves it whole and gives bad input that names the option.
    pub fn apply(&self, scene: &mut Scene) -> Result<()> {
        let mut changed = scene.clone();
        self.apply_grid(&mut changed)?;
        self.apply_camera(&mut changed)?;
        self.apply_layers(&mut changed)?;
        self.apply_values(&mut changed);
        self.apply_hints(&mut changed.geometry_hints);
        self.apply_picture(&mut changed)?;
        self.apply_position(&mut changed)?;
        *scene = changed;
        Ok(())
    }

    fn apply_grid(&self, scene: &mut Scene) -> Result<()> {
        if let Some(grid) = self.scheme.filter(|&grid| grid != scene.grid) {
            scene.set_grid(grid);
        }
        given("goto", &self.goto, |text| {
            let reading = query::resolve(text, scene.grid)?;
            let level = self.zoom.and_then(Zoom::level).or(reading.level_from(scene.zoom.level()));
            scene.go_to(destination(reading, scene.grid, level)?);
            scene.mark = Mark::of(reading);
            Ok(())
        })?;
        given("select", &self.select, |OrNone(text)| {
            let level = self.zoom.unwrap_or(scene.zoom).level();
            let reading = text.as_ref().map(|text| query::resolve(text, scene.grid)).transpose()?;
            let cell =
                reading.map(|reading| destination(reading, scene.grid, level)).transpose()?;
            scene.mark = reading.and_then(Mark::of);
            if let Some(cell) = cell.filter(|_| self.scheme.is_none()) {
                scene.set_grid(cell.grid());
            }
            scene.selected = cell;
            Ok(())
        })?;
        given("mark", &self.mark, |OrNone(text)| {
            scene.mark = text.as_ref().map(|text| mark(text, scene.grid)).transpose()?;
            Ok(())
        })?;
        set(&mut scene.grid_colour, self.grid_color);
        given("zoom", &self.zoom, |&zoom| {
            if let Zoom::Level(level) = zoom {
                scene.grid.check_level(level.into())?;
            }
            scene.zoom = zoom;
            Ok(())
        })?;
        set(&mut scene.compare, self.compare.map(|compare| compare.0));
        given("label-id", &self.label_id, |&key| {
            let scheme = match key {
                IdKey::Zxy => scene.grid.tile_scheme(),
                _ => scene.grid.needs_tiles(&format!("a {key} id"))?,
            };
            let keys = scheme.id_keys();
            let names: Vec<&str> = keys.iter().map(|key| key.name()).collect();
            ensure!(
                keys.contains(&key),
                "{scheme} has no {key} id: choose from {}",
                names.join(", ")
            );
            scene.label_id = key;
            Ok(())
        })
    }

    fn apply_camera(&self, scene: &mut Scene) -> Result<()> {
        let (grid, level) = (scene.grid, scene.zoom.level());
        let pose = &mut scene.pose;
        given("frame", &self.frame, |text| {
            let aim = if text == "none" { Aim::Home } else { Aim::Cell(find(text, grid, level)?) };
            (pose.aim, pose.height_m) = (aim, None);
            Ok(())
        })?;
        given("frame-box", &self.frame_box, |&bounds| {
            (pose.aim, pose.height_m) = (Aim::Box(checked_box(bounds)?), None);
            Ok(())
        })?;

        set_number("fov", self.fov, Pose::FOV_RANGE_DEG, &mut pose.fov_deg)?;
        set_number("tilt", self.tilt, Pose::TILT_RANGE_DEG, &mut pose.tilt_deg)?;
        set_number("heading", self.heading, HEADING_RANGE_DEG, &mut pose.heading_deg)?;
        set_number("flat", self.flat, 0.0..=1.0, &mut scene.flat)
    }

    /// Comes last, because what it leaves unsaid is taken from the camera that the rest gives.
    fn apply_position(&self, scene: &mut Scene) -> Result<()> {
        if self.lat.is_some() || self.lon.is_some() {
            let camera =
                Camera::new(scene, DVec2::new(scene.size.width.into(), scene.size.height.into()));
            let lat_deg = self.lat.unwrap_or(camera.center.lat_deg());
            let point = LonLat::new(self.lon.unwrap_or(camera.center.lon_deg()), lat_deg);
            let key =
                if matches!(point, Err(CoordinateError::Latitude(_))) { "lat" } else { "lon" };
            // The camera stays as close as framing a tile or a box brought it.
            if matches!(scene.pose.aim, Aim::Cell(_) | Aim::Box(_)) {
                scene.pose.height_m = Some(camera.height_m);
            }
            scene.pose.aim = Aim::Point(point.map_err(bad_input).context(BadOption(key))?);
        }
        given("height", &self.height, |&Height(height_m)| {
            scene.pose.height_m =
                height_m.map(|height_m| within(height_m, Pose::HEIGHT_RANGE_M)).transpose()?;
            Ok(())
        })
    }

    fn apply_layers(&self, scene: &mut Scene) -> Result<()> {
        given("highlight", &self.highlight, |texts| {
            let count = texts.len();
            ensure!(count <= MAX_HIGHLIGHTS, "{count} is too many: the limit is {MAX_HIGHLIGHTS}");
            let texts = texts.iter().filter(|text| *text != "none");
            scene.highlights = texts.map(|text| highlight(text, scene)).collect::<Result<_>>()?;
            Ok(())
        })?;
        given("imagery", &self.imagery, |source| {
            ensure!(!source.trim().is_empty(), "it is empty: give builtin, none, a URL or a path");
            let old = std::mem::replace(&mut scene.imagery, source.as_str().into());
            // The row order of one tileset would turn another upside down.
            if old.path().is_some() && old != scene.imagery {
                scene.imagery_scheme = None;
            }
            // Nor do its layers or its earlier build mean anything to another.
            if old != scene.imagery && old != ImagerySource::Builtin {
                (scene.vector_layers, scene.against) = (None, None);
            }
            Ok(())
        })?;
        given("imagery-scheme", &self.imagery_scheme, |&RowOrder(rows)| {
            if let Some(other) = rows.filter(|rows| ![Scheme::XYZ, Scheme::TMS].contains(rows)) {
                bail!("{other} is not a row order: choose xyz or tms, or auto");
            }
            scene.imagery_scheme = rows;
            Ok(())
        })?;
        given("box", &self.cover_box, |&OrNone(bounds)| {
            scene.cover_box = bounds.map(checked_box).transpose()?;
            Ok(())
        })?;
        set(&mut scene.labels, self.labels);
        set(&mut scene.coverage, self.coverage.map(|coverage| coverage.0));
        set(&mut scene.vector_layers, self.vector_layers.clone().map(|layers| layers.0));
        given("against", &self.against, |OrNone(path)| {
            let is_url = path.as_ref().is_some_and(|path| path.to_string_lossy().contains("://"));
            ensure!(!is_url, "it takes a file or a folder, not a URL");
            scene.against.clone_from(path);
            Ok(())
        })?;
        set(&mut scene.geometry, self.geometry.clone());
        let listed_scheme = self.geometry.iter().flatten().next().map(|_| scene.grid);
        set(&mut scene.geometry_scheme, self.geometry_scheme.or(listed_scheme));
        set(
            &mut scene.hidden,
            self.hide.as_ref().map(|all| all.iter().filter_map(|one| one.0).collect()),
        );
        set(
            &mut scene.shown,
            self.show.as_ref().map(|all| all.iter().filter_map(|one| one.0).collect()),
        );
        Ok(())
    }

    fn apply_values(&self, scene: &mut Scene) {
        let values = &mut scene.values;
        if let Some(paths) = &self.values {
            let paths: Vec<_> = paths.iter().filter_map(|path| path.0.clone()).collect();
            // The column of one table means nothing to another.
            if !values.paths.is_empty() && values.paths != paths {
                values.question = Question::default();
            }
            if !paths.is_empty() {
                values.listed_grid = self.geometry_scheme.unwrap_or(scene.grid);
            }
            values.paths = paths;
        }
        set(&mut values.listed_grid, self.values_scheme);
        set(&mut values.question.column, self.value.clone().map(|column| column.0));
        set(&mut values.question.stat, self.stat.map(|stat| stat.0));
        set(&mut values.question.only_level, self.level.map(|level| level.0.map(|own| own.0)));
        set(&mut values.ramp, self.ramp);
        set(&mut values.classes, self.classes);
    }

    fn apply_hints(&self, hints: &mut Hints) {
        set(&mut hints.id_key, self.id.map(|key| key.0));
        set(&mut hints.columns, self.columns.clone().map(|columns| columns.0));
        set(&mut hints.crs, self.crs.map(|crs| crs.0));
        set(&mut hints.layer, self.layer.clone().map(|layer| layer.0));
        set(
            &mut hints.way,
            self.short_way.map(|is_on| if is_on { Way::Short } else { Way::AsWritten }),
        );
        set(&mut hints.skips_bad_rows, self.skip_bad_rows);
    }

    fn apply_picture(&self, scene: &mut Scene) -> Result<()> {
        set(&mut scene.theme, self.theme);
        set(&mut scene.background, self.background.map(|backdrop| backdrop.0));
        given("title", &self.title, |title| {
            scene.title = checked_text(title)?;
            Ok(())
        })?;
        given("size", &self.size, |&size| {
            scene.size = size;
            check_size(size, 1.0)
        })?;
        set_number("scale", self.scale, SCALE_RANGE, &mut scene.scale)?;
        let key = if self.scale.is_some() { "scale" } else { "size" };
        given(key, &Some(scene.size), |&size| check_size(size, scene.scale))
    }
}

/// The cell that a reading leads to, unless it is virtual and so cannot be shown.
pub fn destination(reading: Reading, grid: Grid, level: Option<u8>) -> Result<Cell> {
    let cell = reading.cell(grid, level)?;
    if cell.is_virtual() {
        let Bounds { south, north, .. } = cell.bounds();
        return Err(bad_input(format!(
            "HEREtile {cell} is virtual: it lies at latitude {south} to {north}, in the half of \
             the root square beyond the North Pole, so it has no ground to show"
        )));
    }
    Ok(cell)
}

/// Runs `change` if the option was given, and blames the option for its error.
fn given<T>(
    key: &'static str,
    value: &Option<T>,
    change: impl FnOnce(&T) -> Result<()>,
) -> Result<()> {
    value.as_ref().map_or(Ok(()), change).map_err(|error| bad_input(error).context(BadOption(key)))
}

fn set<T>(field: &mut T, value: Option<T>) {
    if let Some(value) = value {
        *field = value;
    }
}

fn set_number(
    key: &'static str,
    value: Option<f64>,
    range: RangeInclusive<f64>,
    field: &mut f64,
) -> Result<()> {
    given(key, &value, |&value| {
        *field = within(value, range)?;
        Ok(())
    })
}

fn within(value: f64, range: RangeInclusive<f64>) -> Result<f64> {
    let (min, max) = (range.start(), range.end());
    ensure!(range.contains(&value), "{value} is out of range: it must be from {min} to {max}");
    Ok(value)
}

fn find(text: &str, grid: Grid, level: Option<u8>) -> Result<Cell> {
    destination(query::resolve(text, grid)?, grid, level)
}

/// `QUERY` or `QUERY = NAME`.
fn named_reading(text: &str, grid: Grid) -> Result<(Reading, Option<String>)> {
    let (text, name) =
        text.split_once(NAME_SEPARATOR).map_or((text, None), |(text, name)| (text, Some(name)));
    Ok((query::resolve(text, grid)?, name.map(checked_text).transpose()?))
}

fn mark(text: &str, grid: Grid) -> Result<Mark> {
    let (reading, name) = named_reading(text, grid)?;
    match (Mark::of(reading), name) {
        (Some(Mark::Point(point, _)), Some(name)) => Ok(Mark::Point(point, name)),
        (Some(mark), None) => Ok(mark),
        _ => bail!("{} is an area, not a point: use --highlight", reading.query()),
    }
}

fn highlight(text: &str, scene: &Scene) -> Result<(String, Cell)> {
    let (reading, name) = named_reading(text, scene.grid)?;
    let cell = destination(reading, scene.grid, scene.zoom.level())?;
    // The name is made anew, because the text may be a URL with a key or a private path.
    let name = match (name, reading) {
        (Some(name), _) => name,
        (None, Reading::Place(place)) => place.name.to_owned(),
        (None, Reading::Point(_)) => reading.query(),
        (None, Reading::Tile(_, IdKey::Zxy) | Reading::Cell(_)) => cell.to_string(),
        (None, Reading::Tile(_, key)) => format!("{key}:{}", cell.id(key).unwrap_or_default()),
    };
    Ok((name, cell))
}

fn checked_box(bounds: Bounds) -> Result<Bounds> {
    let Bounds { west, south, east, north } = bounds;
    let (south_west, north_east) = (LonLat::new(west, south)?, LonLat::new(east, north)?);
    ensure!(south <= north, "south {south} is above north {north}: give west,south,east,north");
    // Wrapping both ends of a full turn, such as 0 to 360, would leave no width.
    if east - west >= 360.0 {
        return Ok(Bounds { south, north, ..Bounds::WORLD });
    }
    Ok(Bounds { west: south_west.lon_deg(), east: north_east.lon_deg(), ..bounds })
}

fn checked_text(text: &str) -> Result<String> {
    let count = text.chars().count();
    ensure!(
        count <= MAX_TEXT_CHARS,
        "{count} characters is too long: the limit is {MAX_TEXT_CHARS}"
    );
    Ok(text.to_owned())
}

fn check_size(Size { width, height }: Size, scale: f64) -> Result<()> {
    let fits =
        |side: u32| (1.0..=Size::MAX_SIDE.into()).contains(&(f64::from(side) * scale).round());
    if !fits(width) || !fits(height) {
        let scaled = if scale == 1.0 { String::new() } else { format!(" at scale {scale}") };
        bail!(
            "{width}x{height}{scaled} is out of range: a side must be from 1 to {} pixels",
            Size::MAX_SIDE
        );
    }
    Ok(())
}
