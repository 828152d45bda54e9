//! Changes to what is drawn.

use bevy::prelude::*;

use crate::grid::Grid;
use crate::scene::Zoom;
use crate::viewer::commands::SceneCommand;
use crate::viewer::state::{ShownScene, Steering};

pub fn plugin(app: &mut App) {
    app.add_observer(change_scene);
}

fn change_scene(command: On<SceneCommand>, mut shown: Steering) {
    let view = shown.view();
    shown.is_level_set |= matches!(
        *command,
        SceneCommand::SetLevel(_) | SceneCommand::StepLevel(_) | SceneCommand::ToggleAutoLevel
    );
    let scene = &mut shown.scene;
    let at_level = |level: u8| Zoom::Level(view.scene.grid.at(level).level());
    match command.clone() {
        SceneCommand::Replace(new) => **shown = ShownScene::new(*new),
        SceneCommand::SetGrid(grid) => scene.set_grid(grid),
        SceneCommand::NextGrid => {
            let later = Grid::all().skip_while(|&grid| grid != scene.grid).nth(1);
            scene.set_grid(later.unwrap_or(Grid::XYZ));
        }
        SceneCommand::SetLevel(level) => scene.zoom = at_level(level),
        SceneCommand::StepLevel(step) => {
            scene.zoom = at_level(view.asked_level.saturating_add_signed(step));
        }
        SceneCommand::ToggleAutoLevel => {
            let is_auto = scene.zoom == Zoom::Auto;
            scene.zoom = if is_auto { at_level(view.asked_level) } else { Zoom::Auto };
        }
        SceneCommand::Select(cell) => scene.selected = cell,
        SceneCommand::Deselect => (scene.selected, scene.mark) = (None, None),
        SceneCommand::SelectMiddle => scene.selected = view.cell_at(view.camera.size_px / 2.0),
        SceneCommand::HighlightSelected => {
            scene.highlights.extend(scene.selected.take().map(|cell| (cell.to_string(), cell)));
        }
        SceneCommand::ClearHighlights => scene.highlights.clear(),
        SceneCommand::ToggleLayer(layer) => scene.toggle(layer),
        SceneCommand::ToggleOverlay(overlay) => {
            if !scene.shown.remove(&overlay) {
                scene.shown.insert(overlay);
            }
        }
        SceneCommand::ResetLayers => (scene.shown, scene.hidden, scene.highlights) = default(),
        SceneCommand::SetGridColour(colour) => scene.grid_colour = colour,
        SceneCommand::SetLabels(labels) => scene.labels = labels,
        SceneCommand::SetLabelId(key) => scene.label_id = key,
        SceneCommand::SetCompare(compare) => scene.compare = compare,
        SceneCommand::SetCoverage(coverage) => scene.coverage = coverage,
        SceneCommand::SetVectorLayers(layers) => scene.vector_layers = layers,
        SceneCommand::SetAgainst(old) => scene.against = old,
        SceneCommand::SetBox(bounds) => scene.cover_box = bounds,
        SceneCommand::SetGeometry(paths) => scene.geometry = paths,
        SceneCommand::SetGeometryHints(hints) => scene.geometry_hints = hints,
        SceneCommand::SetValues(values) => scene.values = values,
        SceneCommand::SetTheme(theme) => scene.theme = theme,
        SceneCommand::SetTitle(title) => scene.title = title,
    }
}
