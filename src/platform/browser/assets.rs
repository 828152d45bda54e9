//! The large files of `assets/`, each fetched when it is first asked for.

use std::sync::OnceLock;

use anyhow::{Context, Result};
use image::RgbaImage;

use super::{js, tasks};

/// A file of `assets/`. Each way to read it gives `None`, and comes short, until it has arrived.
pub struct Asset<T: ?Sized + 'static = [u8]> {
    name: &'static str,
    content: OnceLock<Box<T>>,
}

/// The [`Asset`] of bytes with this name, or after `text`, of text.
macro_rules! asset {
    ($(text)? $name:literal) => {
        Asset::named($name)
    };
}
pub(crate) use asset;

pub trait Content {
    fn of(bytes: Vec<u8>) -> Box<Self>;
}

impl Content for [u8] {
    fn of(bytes: Vec<u8>) -> Box<Self> {
        bytes.into()
    }
}

impl Content for str {
    fn of(bytes: Vec<u8>) -> Box<Self> {
        String::from_utf8_lossy(&bytes).into()
    }
}

impl<T: Content + ?Sized> Asset<T> {
    pub const fn named(name: &'static str) -> Self {
        Self { name, content: OnceLock::new() }
    }

    pub fn get(&'static self) -> Option<&'static T> {
        if self.content.get().is_none() {
            let _ = self.content.set(T::of(self.take()?));
        }
        self.content.get().map(|content| &**content)
    }

    fn take(&self) -> Option<Vec<u8>> {
        let bytes = js::take_asset(self.name).map(|bytes| bytes.to_vec());
        if bytes.is_none() {
            tasks::need(self.name, || js::fetch_asset(self.name));
        }
        bytes
    }
}

impl Asset {
    /// The pixels of a JPEG of this size. The browser decodes it, on a thread of its own.
    pub fn picture(&self, width_px: u32, height_px: u32) -> Option<Result<RgbaImage>> {
        Some(RgbaImage::from_raw(width_px, height_px, self.take()?).context("it has another size"))
    }
}

/// Has the page drawn again, now that something made from an asset is ready.
pub fn report_ready() {
    js::tell("asset");
}
