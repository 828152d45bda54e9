//! Draws scenes with no window.

use std::collections::BTreeSet;

use anyhow::Result;
use bevy::prelude::*;

use super::gpu::{Block, Gpu, Recording, Renderer};
use super::stage::{self, Frame, Problems, Warnings};
use super::tile_source::MissingAllowed;
use crate::draw::{View, font};
use crate::export::Raster;
use crate::scene::Scene;

/// Every device can draw a block of this size, and a row of blocks takes little memory.
const BLOCK_PX: UVec2 = UVec2::new(2048, 1024);

/// Present in the world of a [`Studio`]. Systems that load in the background for the window must
/// wait here instead, until the picture is complete.
#[derive(Resource)]
pub struct MustBeComplete;

/// A world that stages scenes, and a renderer that is opened only when pixels are needed.
pub struct Studio {
    app: App,
    renderer: Option<Renderer>,
}

impl Studio {
    pub fn new() -> Self {
        let mut app = App::new();
        app.insert_resource(MustBeComplete).add_plugins(stage::plugin);
        Self { app, renderer: None }
    }

    /// A studio that shares the window's device.
    pub(super) fn on(gpu: Gpu) -> Self {
        Self { renderer: Some(Renderer::new(gpu)), ..Self::new() }
    }

    /// Lets pictures do without the tiles of imagery that fail to load.
    pub fn allow_missing_tiles(&mut self) {
        self.app.insert_resource(MissingAllowed);
    }

    /// What the pictures since the last call were drawn in spite of.
    pub fn take_warnings(&mut self) -> BTreeSet<String> {
        std::mem::take(&mut self.app.world_mut().resource_mut::<Warnings>().0)
    }

    /// The name of the device that has drawn, if any has.
    pub fn device_name(&self) -> Option<String> {
        self.renderer.as_ref().map(|renderer| renderer.gpu().describe())
    }

    /// Runs the systems for a scene, and fails if anything that it names could not be loaded.
    pub(super) fn stage(&mut self, scene: &Scene) -> Result<Frame> {
        let world = self.app.world_mut();
        let frame = stage::stage(world, View::new(scene.clone()));
        let problems = std::mem::take(&mut world.resource_mut::<Problems>().0);
        problems.into_iter().next().map_or(Ok(frame), Err)
    }

    /// The renderer, which is opened with `first` in mind if this is its first use.
    pub(super) fn renderer(&mut self, first: &Scene) -> Result<&mut Renderer> {
        let renderer = match self.renderer.take() {
            Some(renderer) => renderer,
            None => Renderer::new(Gpu::open(first.has_imagery())?),
        };
        Ok(self.renderer.insert(renderer))
    }

    /// Draws a scene, and hands over its rows a band at a time, from the top.
    pub fn draw_bands(
        &mut self,
        scene: &Scene,
        take_band: &mut dyn FnMut(Raster) -> Result<()>,
    ) -> Result<()> {
        let frame = self.stage(scene)?;
        let texts = scene.highlights.iter().map(|(name, _)| name).chain([&scene.title]);
        let faults = texts
            .filter_map(|text| font::fault_in(text))
            .map(|fault| format!("{fault}: an SVG leaves that to its viewer"));
        self.app.world_mut().resource_mut::<Warnings>().0.extend(faults.take(1));
        let renderer = self.renderer(scene)?;
        let recording = renderer.record(&frame)?;
        rasterise(renderer, &recording, take_band)
    }

    /// Draws a scene into memory.
    pub fn draw(&mut self, scene: &Scene) -> Result<Raster> {
        Raster::join(|take_band| self.draw_bands(scene, take_band))
    }

    /// Draws only the sky and the ground of a frame.
    pub(super) fn draw_ground(&mut self, frame: &Frame) -> Result<Raster> {
        let renderer = self.renderer(&frame.view.scene)?;
        let recording = renderer.record_ground(frame)?;
        Raster::join(|take_band| rasterise(renderer, &recording, take_band))
    }
}

fn rasterise(
    renderer: &mut Renderer,
    recording: &Recording,
    take_band: &mut dyn FnMut(Raster) -> Result<()>,
) -> Result<()> {
    let size_px = recording.whole().size_px;
    for top_px in (0..size_px.y).step_by(BLOCK_PX.y as usize) {
        let mut band = Raster::new(
            size_px.x,
            BLOCK_PX.y.min(size_px.y - top_px),
            recording.view.scene.is_transparent(),
        );
        for left_px in (0..size_px.x).step_by(BLOCK_PX.x as usize) {
            let corner_px = UVec2::new(left_px, top_px);
            let texture = renderer
                .draw(recording, Block { corner_px, size_px: BLOCK_PX.min(size_px - corner_px) });
            renderer.read(&texture, |y, row| band.put_premultiplied(left_px as usize, y, row))?;
        }
        take_band(band)?;
    }
    Ok(())
}
