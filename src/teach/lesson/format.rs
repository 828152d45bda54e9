//! The lesson file, which is TOML, and its checks.

use std::collections::BTreeMap;
use std::fmt::Display;
use std::path::Path;

use anyhow::Result;
use clap::ValueEnum;
use serde::Deserialize;
use toml::de::DeTable;

use super::{Lesson, LessonStep, text};
use crate::input::query::{self, Reading};
use crate::scene::options::{BadOption, destination};
use crate::scene::{Overlay, Scene, ViewOptions, Zoom};
use crate::support::bad_input::bad_input;
use crate::support::toml_file;
use crate::teach::task::{Goal, Target, Task};
use crate::teach::working::Working;
use crate::tiling::IdKey;

/// The format that is written, and the newest that is read.
pub const VERSION: u32 = 1;
const MAX_STEPS: usize = 200;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct LessonKeys {
    title: String,
    #[serde(default)]
    summary: String,
    #[serde(default)]
    step: Vec<StepKeys>,
}

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct StepKeys {
    title: String,
    text: String,
    scene: ViewOptions,
    explain: Option<String>,
    switch: Option<String>,
    task: Option<TaskKeys>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct TaskKeys {
    ask: String,
    click: Option<String>,
    tile: Option<String>,
    id: Option<String>,
    level: Option<u8>,
    number: Option<f64>,
    within: Option<f64>,
    choices: Option<Vec<String>>,
    right: Option<usize>,
    hint: Option<String>,
    #[serde(default)]
    mistakes: BTreeMap<String, String>,
    #[serde(default)]
    because: String,
}

/// What is wrong with a step, and the keys that lead from the step to the culprit.
struct Fault {
    keys: Vec<&'static str>,
    problem: String,
}

fn fault(keys: &[&'static str], problem: impl Display) -> Fault {
    Fault { keys: keys.to_vec(), problem: problem.to_string() }
}

/// The lesson in the text of a file in `folder`.
pub fn parse(text: &str, folder: &Path) -> Result<Lesson> {
    let LessonKeys { title, summary, step: steps } = toml_file::parse(text, VERSION)?;
    if !(1..=MAX_STEPS).contains(&steps.len()) {
        return Err(bad_input(format!(
            "it has {} steps: a lesson has from 1 to {MAX_STEPS}, each starting with [[step]]",
            steps.len()
        )));
    }
    let steps = steps.into_iter().enumerate().map(|(index, keys)| {
        step(keys, folder).map_err(|Fault { keys, problem }| {
            let line = line_of(text, index, &keys).unwrap_or(1);
            bad_input(format!("line {line}: {}: {problem}", keys.last().unwrap_or(&"step")))
        })
    });
    Ok(Lesson { name: None, title, summary, steps: steps.collect::<Result<_>>()? })
}

/// The line of the last of a step's nested keys that is in the text.
fn line_of(text: &str, step_index: usize, keys: &[&str]) -> Option<usize> {
    let table = DeTable::parse(text).ok()?;
    let step = table.get_ref().get("step")?.get_ref().get(step_index)?;
    let value = keys.iter().fold(step, |value, &key| value.get_ref().get(key).unwrap_or(value));
    Some(toml_file::line_at(text, value.span().start))
}

fn step(keys: StepKeys, folder: &Path) -> Result<LessonStep, Fault> {
    let mut scene = Scene::default();
    keys.scene.read_from(folder).apply(&mut scene).map_err(|error| {
        let key = error.downcast_ref::<BadOption>().map_or("scene", |option| option.0);
        fault(&["scene", key], error.root_cause())
    })?;
    let working = keys.explain.map(|text| -> Result<Working> {
        let reading = query::resolve(&text, scene.grid)?;
        Ok(Working::of_query(reading, scene.grid, grid_level(&scene))?)
    });
    Ok(LessonStep {
        title: keys.title,
        text: text::blocks(&keys.text),
        working: working.transpose().map_err(|error| fault(&["explain"], error))?,
        switch: keys.switch.as_deref().map(overlay).transpose()?,
        task: keys.task.map(|keys| task(keys, &scene)).transpose()?,
        scene,
    })
}

fn grid_level(scene: &Scene) -> Option<u8> {
    match scene.zoom {
        Zoom::Level(level) => Some(level),
        Zoom::Auto => None,
    }
}

fn overlay(name: &str) -> Result<Overlay, Fault> {
    Overlay::from_str(name, true).map_err(|_| {
        let values = Overlay::value_variants().iter().filter_map(Overlay::to_possible_value);
        let names: Vec<String> = values.map(|value| value.get_name().to_owned()).collect();
        fault(&["switch"], format!("unknown layer {name:?}: choose from {}", names.join(", ")))
    })
}

fn task(keys: TaskKeys, scene: &Scene) -> Result<Task, Fault> {
    let goal = match (&keys.click, &keys.tile, keys.number, &keys.choices) {
        (Some(text), None, None, None) => find("click", text, &keys, scene)?,
        (None, Some(text), None, None) => find("tile", text, &keys, scene)?,
        (None, None, Some(value), None) => number(value, keys.within.unwrap_or(0.0))?,
        (None, None, None, Some(choices)) => choice(choices, keys.right)?,
        _ => return Err(fault(&["task"], "give exactly one of click, tile, number or choices")),
    };
    for (key, is_given, goal_key, is_used) in [
        ("id", keys.id.is_some(), "tile", keys.tile.is_some()),
        ("level", keys.level.is_some(), "tile", keys.tile.is_some()),
        ("within", keys.within.is_some(), "number", keys.number.is_some()),
        ("right", keys.right.is_some(), "choices", keys.choices.is_some()),
    ] {
        if is_given && !is_used {
            return Err(fault(&["task", key], format!("only a task with {goal_key} takes it")));
        }
    }
    let TaskKeys { ask, hint, mistakes, because, .. } = keys;
    Ok(Task { ask, goal, hint, mistakes, because })
}

/// The goal of a task with `click` or with `tile`.
fn find(key: &'static str, text: &str, keys: &TaskKeys, scene: &Scene) -> Result<Goal, Fault> {
    let blame = |error| fault(&["task", key], error);
    let reading = query::resolve(text, scene.grid).map_err(blame)?;
    let cell = destination(reading, scene.grid, keys.level.or(grid_level(scene))).map_err(blame)?;
    let (grid, level, point, is_clicked) =
        (cell.grid(), cell.level(), reading.point(), key == "click");
    if is_clicked && (grid != scene.grid || grid_level(scene).is_some_and(|shown| shown != level)) {
        let problem = format!(
            "{cell} is not in the step's grid: give its scene scheme = \"{grid}\" and zoom = {level}"
        );
        return Err(fault(&["task", key], problem));
    }
    let Some(tile) = cell.tile() else {
        return match &keys.id {
            Some(_) => {
                Err(fault(&["task", "id"], format!("{grid} has one kind of id: leave it out")))
            }
            None => Ok(Goal::Cell { cell, point, is_clicked }),
        };
    };
    let key = if let Reading::Tile(_, key) = reading { key } else { IdKey::Zxy };
    let target = Target { tile, key, point };
    if is_clicked { Ok(Goal::Click(target)) } else { typed(target, keys) }
}

fn typed(target: Target, keys: &TaskKeys) -> Result<Goal, Fault> {
    let key = keys.id.as_deref().map_or(Ok(IdKey::Zxy), str::parse);
    let key = key.map_err(|error| fault(&["task", "id"], error))?;
    let tile = target.tile;
    if tile.id(key).is_none_or(|id| id.is_empty()) {
        let problem = format!("{} tile {tile} has no {key} id", tile.scheme());
        return Err(fault(&["task", "id"], problem));
    }
    Ok(Goal::Type(Target { key, ..target }))
}

fn number(value: f64, within: f64) -> Result<Goal, Fault> {
    if !value.is_finite() {
        return Err(fault(&["task", "number"], format!("{value} is not a finite number")));
    }
    if !(0.0..f64::INFINITY).contains(&within) {
        return Err(fault(&["task", "within"], format!("{within} is not a number of 0 or more")));
    }
    Ok(Goal::Number { value, within })
}

fn choice(choices: &[String], right: Option<usize>) -> Result<Goal, Fault> {
    let count = choices.len();
    if count < 2 {
        return Err(fault(&["task", "choices"], format!("it has {count}: give at least 2")));
    }
    match right.filter(|right| (1..=count).contains(right)) {
        Some(right) => Ok(Goal::Choose { choices: choices.to_vec(), right }),
        None => Err(fault(
            &["task", "right"],
            format!("it must be the number of the right choice, from 1 to {count}"),
        )),
    }
}
