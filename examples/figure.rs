//! Makes a scene in code and draws it with no window: `cargo run --example figure -- OUT.png`.

use std::error::Error;

use tileglobe::globe::{Renderer, Scene};
use tileglobe::tiling::Scheme;

fn main() -> Result<(), Box<dyn Error>> {
    let path = std::env::args_os().nth(1).ok_or("give the file to write, such as globe.png")?;
    let scene = Scene::builder()
        .scheme(Scheme::HERE)
        .zoom(3)
        .size(1200, 800)
        .option("label-id", "here")
        .option("highlight", "Berlin")
        .option("title", "HEREtile, level 3")
        .build()?;
    let picture: image::RgbaImage = Renderer::new().draw(&scene)?;
    Ok(picture.save(path)?)
}
