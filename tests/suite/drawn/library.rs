//! The public `globe` module.

use tileglobe::globe::{Renderer, Scene};
use tileglobe::tiling::Scheme;

use super::workshop::Workshop;
use crate::program;

#[test]
fn a_scene_made_in_code_is_drawn_as_shot_draws_it() {
    let scene = Scene::builder().scheme(Scheme::HERE).zoom(3).size(400, 300);
    let scene = scene.option("highlight", "Lima").option("highlight", "Oslo").build().unwrap();
    let clear = scene.to_builder().option("background", "transparent").build().unwrap();
    let flags = "--scheme here --zoom 3 --size 400x300 --highlight Lima --highlight Oslo";
    let (workshop, mut renderer) = (Workshop::new(), Renderer::new());
    assert!(renderer.draw(&scene).unwrap() == workshop.shot(flags));
    assert!(
        renderer.draw(&clear).unwrap()
            == workshop.shot(&format!("{flags} --background transparent"))
    );
}

#[test]
fn a_bad_scene_is_an_error_that_names_its_cause() {
    for (builder, cause) in [
        (Scene::builder().zoom(31), "31"),
        (Scene::builder().size(0, 10), "0x10"),
        (Scene::builder().go_to("Nowhere at all"), "Nowhere at all"),
        (Scene::builder().option("tilt", f64::NAN), "tilt"),
        (Scene::builder().option("thyme", "light"), "thyme"),
        (Scene::builder().file("absent.geojson"), "absent.geojson"),
    ] {
        let message = builder.build().unwrap_err().to_string();
        assert!(message.contains(cause) && !message.contains('\n'), "{message}");
    }
    let workshop = Workshop::new();
    workshop
        .write("scene.toml", "version = 1\nimagery = 'http://127.0.0.1:9/{z}/{x}/{y}?key=hush'");
    let scene = Scene::builder().file(workshop.path("scene.toml")).build().unwrap();
    let refusal = Renderer::new().draw(&scene).unwrap_err();
    assert!(refusal.to_string().contains("names the tile server"));
    assert!(!format!("{refusal} {scene:?}").contains("hush"));
}

#[cfg(unix)]
#[test]
fn a_file_is_read_once_so_it_may_be_a_pipe() {
    let workshop = Workshop::new();
    for content in ["lat,lon\n48.1,11.5\n52.5,13.4\n", "version = 1\nzoom = 4\n"] {
        workshop.write("saved.txt", content);
        let out = workshop.path("piped.png");
        let arguments = ["shot", out.to_str().unwrap(), "/dev/stdin", "--size", "300x200"];
        program::finish(&mut program::command(&arguments), content.as_bytes()).success();
        assert!(workshop.open("piped.png") == workshop.shot("saved.txt --size 300x200"));
    }
}
