//! Draws scenes with no window.

use std::collections::BTreeSet;
use std::sync::Arc;

use anyhow::{Context, Result};
use bevy::prelude::*;

use super::gpu::{Block, EarthImage, Gpu, Recording, Renderer};
use super::stage::{
    self, Frame, LoadMode, NetworkConsent, Problems, StagedFrame, StagedView, Staging, UseSources,
    Warnings,
};
use crate::draw::{View, earth_detail, font};
use crate::export::Raster;
use crate::imagery::Consent;
use crate::open::OpenedView;
use crate::platform::threads;
use crate::scene::Scene;

/// Every device can draw a block of this size, and a row of blocks takes little memory.
const BLOCK_PX: UVec2 = UVec2::new(2048, 1024);

/// A world that stages scenes, and a renderer that is opened only when pixels are needed.
pub struct HeadlessRenderer {
    world: World,
    renderer: Option<Renderer>,
}

impl HeadlessRenderer {
    /// `allows_missing_tiles` lets pictures do without the tiles of imagery that fail to load.
    pub fn new(consent: Consent, allows_missing_tiles: bool) -> Self {
        let mut app = App::new();
        app.insert_resource(LoadMode::Complete { allows_missing_tiles })
            .insert_resource(NetworkConsent(consent))
            .add_plugins(stage::plugin);
        Self { world: std::mem::take(app.world_mut()), renderer: None }
    }

    /// One that shares the window's device.
    pub(super) fn with_renderer(self, renderer: Renderer) -> Self {
        Self { renderer: Some(renderer), ..self }
    }

    /// Takes over what was read in making a scene, and gives that scene.
    pub fn use_sources(&mut self, view: OpenedView) -> Scene {
        let scene = view.scene.clone();
        self.world.trigger(UseSources(view));
        scene
    }

    /// What the pictures since the last call were drawn in spite of.
    pub fn take_warnings(&mut self) -> BTreeSet<String> {
        std::mem::take(&mut self.world.resource_mut::<Warnings>().0)
    }

    /// The name of the device that has drawn, if any has.
    pub fn device_name(&self) -> Option<String> {
        self.renderer.as_ref().map(|renderer| renderer.gpu().describe())
    }

    /// Runs the systems for a scene, and fails if anything that it names could not be loaded.
    pub(super) fn stage(&mut self, scene: &Scene) -> Result<Frame> {
        self.world.insert_resource(StagedView(Arc::new(View::new(scene.clone()))));
        let staged = threads::attempt(|| self.world.run_schedule(Staging));
        self.world.clear_trackers();
        let frame = self.world.resource_mut::<StagedFrame>().0.take();
        let problems = std::mem::take(&mut self.world.resource_mut::<Problems>().0);
        let frame = staged.and(frame).context("nothing was staged");
        problems.into_iter().next().map_or(frame, Err)
    }

    /// The renderer, which is opened with `first` in mind if this is its first use.
    pub(super) fn renderer(&mut self, first: &Scene) -> Result<&mut Renderer> {
        let renderer = match self.renderer.take() {
            Some(renderer) => renderer,
            None => {
                let view = View::new(first.clone());
                let shows_earth = first.has_imagery() && view.map_share < 1.0;
                let earth = EarthImage::new(shows_earth.then(|| earth_detail(&view)));
                Renderer::new(Gpu::open()?, earth)
            }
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
        self.world.resource_mut::<Warnings>().0.extend(faults.take(1));
        let renderer = self.renderer(scene)?;
        renderer.gpu().clone().checked(|| {
            let recording = renderer.record(&frame)?;
            rasterise(renderer, &recording, take_band)
        })
    }

    /// Draws a scene into memory.
    pub fn draw(&mut self, scene: &Scene) -> Result<Raster> {
        Raster::join(|take_band| self.draw_bands(scene, take_band))
    }

    /// Draws only the sky and the ground of a frame.
    pub(super) fn draw_ground(&mut self, frame: &Frame) -> Result<Raster> {
        let renderer = self.renderer(&frame.view.scene)?;
        renderer.gpu().clone().checked(|| {
            let recording = renderer.record_ground(frame)?;
            Raster::join(|take_band| rasterise(renderer, &recording, take_band))
        })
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
