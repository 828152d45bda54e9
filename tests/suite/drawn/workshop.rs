//! A scratch folder in which the program draws.

use std::path::{Path, PathBuf};
use std::process::Command;

use image::RgbaImage;
use tempfile::TempDir;

use crate::program::{self, Outcome};

/// Every standard layer but the grid.
pub const ALL_BUT_GRID: &str = "fill,labels,coastlines,shading,atmosphere,caption";

pub struct Workshop(TempDir);

impl Workshop {
    pub fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    pub fn folder(&self) -> &Path {
        self.0.path()
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.folder().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        std::fs::write(self.path(name), content).unwrap();
    }

    pub fn read(&self, name: &str) -> Vec<u8> {
        std::fs::read(self.path(name)).unwrap()
    }

    pub fn names(&self) -> Vec<String> {
        let entries = std::fs::read_dir(self.folder()).unwrap();
        let mut names: Vec<_> =
            entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
        names.sort();
        names
    }

    /// The program with arguments as a shell would split them.
    pub fn command(&self, line: &str) -> Command {
        let mut command = program::command(&[]);
        command.args(shlex::split(line).unwrap()).current_dir(self.folder());
        command.env("TILEGLOBE_CACHE_DIR", self.path("cache")).env("no_proxy", "127.0.0.1");
        command
    }

    pub fn run(&self, line: &str) -> Outcome {
        program::finish(&mut self.command(line), b"")
    }

    pub fn open(&self, name: &str) -> RgbaImage {
        image::open(self.path(name)).unwrap().into_rgba8()
    }

    /// Draws `shot.png`, and returns its pixels.
    #[track_caller]
    pub fn shot(&self, options: &str) -> RgbaImage {
        self.run(&format!("shot shot.png {options}")).success();
        self.open("shot.png")
    }
}

/// The share of pixels in which some channel differs by more than `tolerance`.
pub fn share_changed(before: &RgbaImage, after: &RgbaImage, tolerance: u8) -> f64 {
    assert_eq!(before.dimensions(), after.dimensions());
    let pairs = before.pixels().zip(after.pixels());
    let changed = pairs.filter(|(before, after)| {
        (0..4).any(|channel| before[channel].abs_diff(after[channel]) > tolerance)
    });
    changed.count() as f64 / f64::from(before.width() * before.height())
}
