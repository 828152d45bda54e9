//! What vector tiles add to the picture besides their images: a legend, and the picked feature.

use std::collections::BTreeSet;
use std::sync::Arc;

use crate::draw::style::{Colour, Style};
use crate::draw::{LegendEntry, Painter, Pen, Plane, Swatch};
use crate::imagery::mvt::{self, Kind};
use crate::imagery::vector::{self, Look, Palette, PickedFeature, cut};
use crate::scene::{Scene, Theme};

/// More would push the rest of the legend out.
const LAYERS_LISTED: usize = 16;
/// A segment is straight on the flat map, so it is drawn in steps of at most this share of the world.
const STEP: f64 = 1.0 / 256.0;

#[derive(Clone, Default, PartialEq)]
pub struct VectorContent {
    /// The layers of the tiles in sight, drawn or not.
    pub layers: BTreeSet<String>,
    /// Each tile in sight that is not valid, with its cause.
    pub faults: BTreeSet<String>,
    pub picked: Option<Arc<PickedFeature>>,
}

/// How a scene's vector tiles are drawn.
pub fn look(scene: &Scene) -> Look {
    let style = Style::of(scene.theme);
    let [land, water] =
        [style.land, style.water].map(|Colour([red, green, blue, _])| [red, green, blue]);
    let palette = match scene.theme {
        Theme::Dark => Palette::Dark,
        Theme::Light => Palette::Light,
        Theme::Print => Palette::Grey,
    };
    Look {
        land,
        water,
        palette,
        layers: scene.vector_layers.clone(),
        scale: scene.scale.min(4.0) as f32,
        is_small: false,
    }
}

pub fn paint(painter: &mut Painter, content: &VectorContent) {
    let scene = &painter.view.scene;
    let (look, is_coloured_over) = (look(scene), scene.is_coloured());
    let entry = |[red, green, blue]: [u8; 3], text| LegendEntry {
        swatch: Swatch::Area(Colour([red, green, blue, u8::MAX])),
        text,
    };
    let shown: Vec<_> =
        content.layers.iter().filter(|name| !is_coloured_over && look.shows(name)).collect();
    for name in shown.iter().take(LAYERS_LISTED) {
        painter.legend(entry(look.colour(name), mvt::shown_name(name)));
    }
    if shown.len() > LAYERS_LISTED {
        let text = format!("… and {} more", shown.len() - LAYERS_LISTED);
        painter.legend(LegendEntry { swatch: Swatch::None, text });
    }
    for name in look
        .layers
        .iter()
        .flatten()
        .filter(|name| !content.layers.is_empty() && !content.layers.contains(*name))
        .take(3)
    {
        painter.note(format!("No tile in view has the layer {}", mvt::shown_name(name)));
    }
    if let Some(first) = content.faults.first() {
        painter.legend(entry(vector::FAULT_COLOUR, "Not valid".to_owned()));
        let more = if content.faults.len() > 1 {
            format!(" (and {} more)", content.faults.len() - 1)
        } else {
            String::new()
        };
        painter.note(format!("Note: {first}{more}"));
    }
    if let Some(picked) = &content.picked {
        outline(painter, picked);
    }
}

fn outline(painter: &mut Painter, PickedFeature { tile, shape, .. }: &PickedFeature) {
    let (ink, tiles_a_step) = (painter.view.style.ink, STEP * f64::from(1_u32 << tile.z()));
    let degrees = |point| mvt::degrees(*tile, point);
    if shape.kind == Kind::Points {
        return painter.dots(
            Plane::Ground,
            5.0,
            ink,
            shape.parts.iter().flatten().copied().map(degrees),
        );
    }
    let runs = shape.parts.iter().flat_map(|part| {
        part.chunk_by(|from, to| shape.kind == Kind::Lines || !cut::is_cut_edge(from, to))
    });
    let lines = runs.map(|run| {
        let steps = run.windows(2).flat_map(|ends| {
            let [from, to] = [ends[0], ends[1]].map(glam::DVec2::from);
            let count = (from.distance(to) / tiles_a_step).ceil().clamp(1.0, 256.0);
            (0..count as u32).map(move |step| from.lerp(to, f64::from(step) / count).to_array())
        });
        let points = steps.chain(run.last().copied()).map(degrees);
        points.map(|[lon, lat]| [lon.clamp(-180.0, 180.0), lat]).collect::<Vec<_>>()
    });
    painter.stroke(Plane::Ground, Pen::cased(2.5, ink), lines);
}
