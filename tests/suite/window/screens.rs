//! Dense screens, virtual machines, Wayland, and the start after a crash.

use std::os::unix::fs::PermissionsExt;
use std::process::{Command, Stdio};

use tempfile::TempDir;

use super::desktop::{Desktop, Process, WINDOW, wait_until};
use crate::program;

const RESTORE_BUTTON: (u32, u32) = (400, 58);

#[test]
fn the_window_fits_a_dense_screen_and_a_drag_turns_as_far_there() {
    for scale in [1.0, 1.5, 2.0] {
        let mut desktop = Desktop::open_with(&[], |command| {
            command.env("WINIT_X11_SCALE_FACTOR", scale.to_string());
        });
        let (width, height) = desktop.window_size();
        assert!(
            width <= WINDOW.0 && (WINDOW.1 * 3 / 4..=WINDOW.1).contains(&height),
            "{width} × {height}"
        );

        // The pointer jumps from place to place, as a virtual machine's does.
        for step in
            ["mousemove 900 400", "mousedown 3"]
                .map(str::to_owned)
                .into_iter()
                .chain((1..=4).map(|step| {
                    format!("mousemove {} 400", 900.0 + f64::from(step) * 20.0 * scale)
                }))
                .chain(["mouseup 3".to_owned()])
        {
            desktop.xdotool(&step);
            desktop.settle();
        }
        let heading_deg: f64 = desktop.view_option("--heading").unwrap().parse().unwrap();
        assert!((heading_deg - 80.0 / 1400.0 * 360.0).abs() < 0.5, "{heading_deg} at {scale}");
    }
}

#[test]
fn the_last_scene_is_offered_after_a_crash_and_only_then() {
    let state = TempDir::new().unwrap();
    let open = |arguments: &[&str]| {
        Desktop::open_with(arguments, |command| _ = command.env("XDG_STATE_HOME", state.path()))
    };
    let kept = || -> String {
        let files = std::fs::read_dir(state.path().join("tileglobe/sessions")).unwrap();
        files.filter_map(|file| std::fs::read_to_string(file.ok()?.path()).ok()).collect()
    };
    let mut crashing = open(&["--lat", "12"]);
    crashing.press("h 7");
    let command = crashing.view_command();
    crashing.wait_until("the scene is kept", |_| kept().contains("zoom = 7"));
    crashing.end("KILL");

    let mut next = open(&[]);
    next.click(RESTORE_BUTTON);
    next.wait_until("the scene is restored", |desktop| desktop.view_command() == command);
    next.end("INT");
    assert_eq!(std::fs::read_dir(state.path().join("tileglobe/sessions")).unwrap().count(), 0);
}

#[test]
fn a_dead_wayland_display_gives_way_to_x11() {
    let mut desktop =
        Desktop::open_with(&["--zoom", "4"], |command| _ = command.env("WAYLAND_DISPLAY", "gone"));
    assert_eq!(desktop.view_option("--zoom").as_deref(), Some("4"));
}

#[test]
fn the_globe_is_drawn_in_a_wayland_window() {
    let folder = TempDir::new().unwrap();
    std::fs::set_permissions(folder.path(), PermissionsExt::from_mode(0o700)).unwrap();
    let start = |mut command: Command| {
        command.current_dir(folder.path()).env_remove("DISPLAY").env("WAYLAND_DISPLAY", "test");
        for name in ["XDG_RUNTIME_DIR", "XDG_STATE_HOME", "XDG_DATA_HOME", "XDG_PICTURES_DIR"] {
            command.env(name, folder.path());
        }
        Process(command.spawn().expect("scripts/test installs weston"))
    };
    let mut weston = Command::new("weston");
    weston.args("--backend=headless-backend.so --use-pixman --debug --no-config --socket=test --width=1400 --height=950".split(' '));
    weston.stderr(Stdio::null());
    let _weston = start(weston);
    wait_until("Weston listens", || folder.path().join("test").exists());
    let mut program = start(program::command(&["--background", "#ff00ff"]));
    wait_until("the globe is drawn", || {
        assert_eq!(program.0.try_wait().unwrap(), None, "the program ended");
        start(Command::new("weston-screenshooter")).0.wait().unwrap();
        let mut paths =
            std::fs::read_dir(folder.path()).unwrap().map(|entry| entry.unwrap().path());
        let Some(path) = paths.find(|path| path.extension().is_some_and(|end| end == "png")) else {
            return false;
        };
        let screen = image::open(&path).unwrap().into_rgb8();
        std::fs::remove_file(path).unwrap();
        // The canvas has 768,000 pixels, and the globe hides a third to two thirds of them.
        (200_000..550_000)
            .contains(&screen.pixels().filter(|pixel| pixel.0 == [255, 0, 255]).count())
    });
}
