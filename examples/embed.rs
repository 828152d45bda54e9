//! The globe inside another Bevy app: `cargo run --example embed`.
//!
//! Space flies to the next city. Each tile that is selected, by that or by a click, is printed.

use bevy::prelude::*;
use tileglobe::globe::{Globe, GlobePlugin, Scene};
use tileglobe::tiling::Tile;

const CITIES: [&str; 4] = ["Berlin", "Nairobi", "Tokyo", "Lima"];

fn main() -> Result<AppExit> {
    let scene = Scene::builder().zoom(3).option("title", "Press Space, or click a tile").build()?;
    Ok(App::new()
        .add_plugins((DefaultPlugins, GlobePlugin::new(scene).with_panel(false)))
        .add_systems(Update, (visit_next_city, print_selection))
        .run())
}

fn visit_next_city(
    keys: Res<ButtonInput<KeyCode>>,
    mut visits: Local<usize>,
    mut globe: Globe,
) -> Result {
    if keys.just_pressed(KeyCode::Space) {
        let city = CITIES[*visits % CITIES.len()];
        *visits += 1;
        let scene = globe.scene().to_builder().zoom(8).go_to(city).option("title", city).build()?;
        globe.fly_to(&scene);
    }
    Ok(())
}

fn print_selection(globe: Globe, mut printed: Local<Option<Tile>>) {
    if let Some(tile) = globe.selection().filter(|&tile| Some(tile) != *printed) {
        println!("selected {tile}");
        *printed = Some(tile);
    }
}
