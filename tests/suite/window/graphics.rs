//! Graphics devices that fail, by way of a mock driver.

use std::process::Command;

use tempfile::TempDir;

use super::desktop::Desktop;
use crate::drawn::workshop::share_changed;
use crate::program;
use crate::tile_fixtures::{TileServer, plain_png, response};

/// A discrete "Mock GPU" beside the machine's own drivers.
struct MockDriver(TempDir);

impl MockDriver {
    fn build() -> Self {
        let folder = TempDir::new().unwrap();
        let library = folder.path().join("mock.so");
        let source = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/suite/window/mock_driver.c");
        let built =
            Command::new("gcc").args(["-shared", "-fPIC", source, "-o"]).arg(&library).status();
        assert!(built.unwrap().success(), "scripts/test installs gcc and libvulkan-dev");
        let manifest = serde_json::json!({
            "file_format_version": "1.0.0",
            "ICD": {"library_path": library, "api_version": "1.3.0"},
        });
        std::fs::write(folder.path().join("mock.json"), manifest.to_string()).unwrap();
        Self(folder)
    }

    fn add_to<'a>(&self, command: &'a mut Command) -> &'a mut Command {
        command
            .env("VK_ADD_DRIVER_FILES", self.0.path().join("mock.json"))
            .env("MOCK_LOSE", self.0.path().join("lose"))
    }

    /// The next submission of work loses the device.
    fn lose_device(&self) {
        std::fs::write(self.0.path().join("lose"), "").unwrap();
    }

    fn has_lost_device(&self) -> bool {
        !self.0.path().join("lose").exists()
    }
}

#[test]
fn a_shot_takes_the_named_adapter_and_reports_a_lost_one_in_a_line() {
    let (driver, folder) = (MockDriver::build(), TempDir::new().unwrap());
    let shot = |adapter: &str| {
        let mut command = program::command(&["shot", "a.png", "--size", "100x100", "--verbose"]);
        driver.add_to(&mut command).env("WGPU_ADAPTER_NAME", adapter).current_dir(folder.path());
        // Or Mesa would speak up too.
        command.env("XDG_RUNTIME_DIR", folder.path());
        program::finish(&mut command, b"")
    };
    shot("none such").refused(&["WGPU_ADAPTER_NAME", "Mock GPU", "llvmpipe"]);
    driver.lose_device();
    let lost = shot("mock");
    assert_eq!(
        (lost.status, lost.stderr.as_str()),
        (Some(1), "error: the graphics device (Mock GPU) was lost\n")
    );
    assert_eq!(std::fs::read_dir(folder.path()).unwrap().count(), 0);
    assert!(shot("MOCK").stderr.contains("drawn by Mock GPU"));
    assert!(shot("LLVMpipe").stderr.contains("drawn by llvmpipe"));
}

#[test]
fn the_window_passes_over_an_adapter_that_cannot_draw_to_it() {
    let driver = MockDriver::build();
    let mut desktop = Desktop::open_with(&["--scheme", "here"], |command| {
        driver.add_to(command).env("MOCK_NO_PRESENT", "1");
    });
    assert_eq!(desktop.view_option("--scheme").as_deref(), Some("here"));
    let mut insisting = desktop.another(&[]);
    driver.add_to(&mut insisting).env("MOCK_NO_PRESENT", "1").env("WGPU_ADAPTER_NAME", "mock");
    let refused = program::finish(&mut insisting, b"");
    assert!(
        refused.status == Some(1) && refused.stderr.contains("can draw to this display"),
        "{}",
        refused.stderr
    );
}

#[test]
fn the_window_survives_a_lost_device_with_its_scene_and_its_keys() {
    let driver = MockDriver::build();
    let server = TileServer::start(|request| {
        let has_keys = request.path.ends_with("key=hush") && request.head.contains("x-key: mine");
        response(
            if has_keys { 200 } else { 401 },
            &["Cache-Control: no-store"],
            &plain_png([30, 200, 30, 255]),
        )
    });
    let arguments = ["--imagery", &server.template(), "--header", "X-Key: mine"];
    let mut desktop = Desktop::open_with(&arguments, |command| {
        driver.add_to(command).env("WGPU_ADAPTER_NAME", "mock").env("no_proxy", "*");
    });
    desktop.press("h 5 Left Escape");
    let (command, picture, requests) =
        (desktop.view_command(), desktop.canvas(), server.requests().len());
    driver.lose_device();
    desktop.xdotool("mousemove 100 700");
    desktop.wait_until("the tiles are fetched anew", |_| {
        driver.has_lost_device() && server.requests().len() > requests
    });
    desktop.wait_for_window();
    assert_eq!(desktop.view_command(), command);
    assert!(share_changed(&picture, &desktop.canvas(), 30) < 0.1);
}

#[test]
fn no_work_is_submitted_while_a_resized_surface_is_configured() {
    let driver = MockDriver::build();
    let overlap = driver.0.path().join("overlap");
    let mut desktop = Desktop::open_with(&["--zoom", "6"], |command| {
        driver.add_to(command).env("WGPU_ADAPTER_NAME", "mock").env("MOCK_OVERLAP", &overlap);
    });
    // The key keeps the globe's thread at work.
    for width in (600..880).step_by(7) {
        desktop.xdotool(&format!("search --class tileglobe windowsize {width} 500"));
        desktop.xdotool("key Left sleep 0.1");
    }
    desktop.settle();
    assert_eq!(desktop.window_size(), (873, 500));
    assert!(!overlap.exists());
}
