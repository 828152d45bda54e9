use std::sync::Arc;

use bevy::prelude::*;

use super::grid_tiles::{Boundary, GridTile, Label};
use super::{Frame, Hovered, LoadMode, StagedFrame, StagedView, Staging};
use crate::draw::View;
use crate::draw::style::Style;
use crate::earth::LonLat;
use crate::scene::{Aim, Layer, Scene, Theme, Zoom};
use crate::tiling::{Scheme, Tile};

fn staged(scene: Scene) -> (App, Frame) {
    let mut app = App::new();
    app.insert_resource(LoadMode::Complete { allows_missing_tiles: false })
        .add_plugins(super::plugin);
    let frame = show(&mut app, scene);
    (app, frame)
}

fn show(app: &mut App, scene: Scene) -> Frame {
    app.insert_resource(StagedView(Arc::new(View::new(scene))));
    stage(app)
}

fn stage(app: &mut App) -> Frame {
    app.world_mut().run_schedule(Staging);
    app.world_mut().resource_mut::<StagedFrame>().0.take().unwrap()
}

/// Each entity's tile, the points of its boundary, and the text of its label.
fn grid(app: &mut App) -> Vec<(Tile, usize, Option<String>)> {
    let mut query = app.world_mut().query::<(&GridTile, &Boundary, &Label)>();
    let describe = |(grid_tile, boundary, label): (&GridTile, &Boundary, &Label)| {
        let points = boundary.0.as_ref().map_or(0, |boundary| boundary.ring_deg.len());
        (grid_tile.tile.tile().unwrap(), points, label.0.as_ref().map(|label| label.text.clone()))
    };
    query.iter(app.world()).map(describe).collect()
}

fn ring_of(app: &mut App, tile: Tile) -> crate::draw::boundaries::TileBoundary {
    let mut query = app.world_mut().query::<(&GridTile, &Boundary)>();
    query.iter(app.world()).find(|(own, _)| own.tile == tile.into()).unwrap().1.0.clone().unwrap()
}

fn at_level(level: u8) -> Scene {
    Scene { zoom: Zoom::Level(level), ..default() }
}

#[test]
fn each_tile_of_a_low_level_is_an_entity_with_a_boundary_and_a_label() {
    let (mut app, frame) = staged(Scene { flat: 1.0, ..default() });
    let tiles = grid(&mut app);
    assert_eq!(tiles.len(), 16);
    for (tile, points, text) in tiles {
        assert_eq!(points, 4 * 20 + 1);
        assert_eq!(text, Some(format!("2/{}/{}", tile.x(), tile.y())));
        let expected = frame.view.style.palette[(tile.x() + tile.y()) as usize % 8];
        assert_eq!(ring_of(&mut app, tile).colour, expected);
    }
    assert_eq!(show(&mut app, default()).view.line_lift_m, 50e3);
}

#[test]
fn entities_come_and_go_with_the_curves_and_the_labels() {
    let (mut app, _) = staged(at_level(4));
    let tiles = grid(&mut app);
    assert!(tiles.len() > 60);
    assert!(
        tiles.iter().all(|(tile, points, text)| tile.z() == 4 && *points > 0 && text.is_none())
    );

    show(&mut app, Scene { hidden: [Layer::Grid].into(), ..at_level(3) });
    let tiles = grid(&mut app);
    assert!(tiles.iter().filter(|(.., text)| text.is_some()).count() > 15);
    assert!(tiles.iter().all(|(tile, points, _)| tile.z() == 3 && *points == 0));

    show(&mut app, at_level(6));
    assert_eq!(grid(&mut app), []);
}

#[test]
fn a_boundary_outlasts_the_cameras_moves_but_not_a_change_of_theme() {
    let tile = Tile::new(Scheme::XYZ, 2, 2, 1).unwrap();
    let (mut app, _) = staged(default());
    let first = ring_of(&mut app, tile);
    let mut scene = Scene::default();
    scene.pose.aim = Aim::Point(LonLat::wrapped(30.0, 30.0));
    show(&mut app, scene.clone());
    assert!(Arc::ptr_eq(&first.ring_deg, &ring_of(&mut app, tile).ring_deg));
    show(&mut app, Scene { theme: Theme::Light, ..scene });
    assert_eq!(ring_of(&mut app, tile).colour, Style::of(Theme::Light).palette[3]);
}

#[test]
fn moving_the_pointer_rebuilds_no_mesh_and_repaints_one_layer() {
    let renewed = |old: &Frame, new: &Frame| {
        let meshes = old.ground.iter().zip(&new.ground);
        let layers = old.layers.iter().zip(&new.layers);
        (
            meshes.filter(|(old, new)| !Arc::ptr_eq(&old.mesh, &new.mesh)).count(),
            layers.filter(|(old, new)| !Arc::ptr_eq(old, new)).count(),
        )
    };
    let (mut app, first) = staged(default());
    app.insert_resource(Hovered(Tile::new(Scheme::XYZ, 2, 2, 1).ok().map(Into::into)));
    let hovered = stage(&mut app);
    assert_eq!(renewed(&first, &hovered), (0, 1));
    assert!(hovered.painting().over_grid.len() > first.painting().over_grid.len());
    assert_eq!(renewed(&hovered, &stage(&mut app)), (0, 0));
    assert_eq!(
        renewed(&first, &show(&mut app, default())),
        (first.ground.len(), first.layers.len())
    );
}
