//! Which kind of file a name asks for.

use std::path::Path;

use anyhow::Result;

use crate::scene::Scene;
use crate::support::bad_input::bad_input;

/// A kind of picture file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Png,
    Jpeg,
    Svg,
    Gif,
}

impl Format {
    /// The format of a single picture, if it can hold the scene.
    pub fn of_still(path: &Path, scene: &Scene) -> Result<Self> {
        match Self::of(path) {
            Some(Self::Jpeg) if scene.is_transparent() => Err(bad_input(format!(
                "{} cannot have a transparent background: use .png or .svg",
                path.display()
            ))),
            Some(format) => Ok(format),
            None => Err(bad_input(format!(
                "cannot tell the format of {}: its name must end in .png, .jpg, .svg or .gif",
                path.display()
            ))),
        }
    }

    /// The format of an animation in one file.
    pub fn of_animation(path: &Path) -> Result<Self> {
        Self::of(path).filter(|format| matches!(format, Self::Png | Self::Gif)).ok_or_else(|| {
            bad_input(format!("{} cannot hold an animation: use .gif, .png or .apng, or number the frames as in frame-%04d.png", path.display()))
        })
    }

    fn of(path: &Path) -> Option<Self> {
        match path.extension()?.to_ascii_lowercase().to_str()? {
            "png" | "apng" => Some(Self::Png),
            "jpg" | "jpeg" => Some(Self::Jpeg),
            "svg" => Some(Self::Svg),
            "gif" => Some(Self::Gif),
            _ => None,
        }
    }
}
