//! Opens a file of any kind into a scene, going by its content.

use std::io::Read;
use std::path::Path;

use anyhow::{Context, Result};

use crate::export::png;
use crate::scene::{self, Scene};
use crate::support::bad_input::bad_input;
use crate::support::{paths, text};
use crate::teach::lesson::Lesson;

/// Enough of a file to tell its kind.
const START_BYTES: u64 = 16_384;

/// A scene, or a PNG that holds one, replaces `scene`. Anything else is added to it.
pub fn open_file(scene: &mut Scene, path: &Path) -> Result<()> {
    let mut start = Vec::new();
    std::fs::File::open(path)
        .and_then(|file| file.take(START_BYTES).read_to_end(&mut start))
        .map_err(|error| bad_input(format!("cannot read {}: {error}", path.display())))?;
    if start.starts_with(png::SIGNATURE) {
        let read = png::scene_text(path)
            .and_then(|text| scene::file::from_text(&text, paths::folder_of(path)));
        *scene = read.with_context(|| path.display().to_string())?;
    } else if Lesson::is_in(path) {
        return Err(bad_input(format!(
            "{} is a lesson: open it alone, or with `tileglobe lesson`",
            path.display()
        )));
    } else if scene::file::looks_like_scene(&text::decode(&start)) {
        *scene = scene::file::read(path)?;
    } else {
        return Err(bad_input(format!(
            "{} is not a scene or a PNG that holds one",
            path.display()
        )));
    }
    Ok(())
}
