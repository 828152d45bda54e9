//! The values that the shaders share. `Pass` in `globe.wgsl` says what each one is.

use bytemuck::{Pod, Zeroable};
use glam::{DVec2, DVec3, UVec2};

use crate::draw::style::Colour;
use crate::draw::{GridPass, View, grade, sky};
use crate::scene::Layer;

/// With shading, maps from tile servers are dimmed by this much, so that pale lines show on them.
const TILE_BRIGHTNESS: f32 = 0.9;

/// A rectangle of the picture. Large pictures are drawn a block at a time.
#[derive(Clone, Copy, Debug)]
pub struct Block {
    pub corner_px: UVec2,
    pub size_px: UVec2,
}

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub struct Uniforms {
    clip_from_picture: [f32; 4],
    ray_corner: [f32; 4],
    ray_right: [f32; 4],
    ray_down: [f32; 4],
    dashes: [f32; 4],
    ground: [f32; 4],
    shadow: [f32; 4],
    highlight: [f32; 4],
    sea: [f32; 4],
    haze: [f32; 4],
    ink: [f32; 4],
    casing: [f32; 4],
    neutral: [f32; 4],
    palette: [[u8; 4]; 8],
    half_width_px: f32,
    casing_px: f32,
    line_opacity: f32,
    tint_opacity: f32,
    fade_px: [f32; 2],
    haze_px: f32,
    map_share: f32,
}

impl Uniforms {
    /// For one grid, or for everything else.
    pub fn new(view: &View, block: Block, grid: Option<&GridPass>) -> Self {
        let (camera, style) = (&view.camera, view.style);
        let corner_px = block.corner_px.as_dvec2() - camera.size_px / 2.0;
        let clip_from_px = DVec2::new(2.0, -2.0) / block.size_px.as_dvec2();
        let clip_offset = DVec2::new(-1.0, 1.0) - corner_px * clip_from_px;

        let limb =
            camera.surface.limb(camera.eye_m, if grid.is_some() { view.line_lift_m } else { 0.0 });
        let (first, second) = limb.axis.any_orthonormal_pair();
        let in_cone = |direction: DVec3, extra: f64| {
            let [x, y, z] =
                [first, second, limb.axis].map(|axis| axis.dot(direction * limb.sphere_from_world));
            [x, y, z, extra].map(|value| value as f32)
        };
        let with_extra = |colour: Colour, extra: f32| {
            let [red, green, blue, _] = colour.to_unit();
            [red, green, blue, extra]
        };
        let is_shaded = view.scene.draws(Layer::Shading);
        let grade = grade(view);
        let (haze, haze_px) = sky::haze(view);
        let dash_period_px = view.px(GridPass::DASH_PERIOD_PT);
        Self {
            clip_from_picture: [clip_from_px.x, clip_from_px.y, clip_offset.x, clip_offset.y]
                .map(|value| value as f32),
            ray_corner: in_cone(
                camera.ray(block.corner_px.as_dvec2()) * camera.focal_px,
                limb.half_angle.sin(),
            ),
            ray_right: in_cone(camera.right, limb.half_angle.cos()),
            ray_down: in_cone(camera.down, 0.0),
            dashes: [
                block.corner_px.x as f32,
                block.corner_px.y as f32,
                dash_period_px,
                dash_period_px * GridPass::DASH_SHARE,
            ],
            ground: style.ground.to_unit(),
            shadow: with_extra(grade.shadow, grade.saturation),
            highlight: with_extra(grade.highlight, if is_shaded { TILE_BRIGHTNESS } else { 1.0 }),
            sea: grade.sea.to_unit(),
            haze: haze.to_unit(),
            ink: style.ink.to_unit(),
            casing: grid.map_or([0.0; 4], |grid| grid.casing.to_unit()),
            neutral: grid.map_or([0.0; 4], |grid| grid.neutral.to_unit()),
            palette: grid.map_or([[0; 4]; 8], |grid| grid.palette.map(|colour| colour.0)),
            half_width_px: grid.map_or(0.0, |grid| grid.half_width_px),
            casing_px: view.px(GridPass::CASING_PT),
            line_opacity: grid.map_or(0.0, |grid| grid.line_opacity),
            tint_opacity: grid.map_or(0.0, |grid| grid.tint_opacity),
            fade_px: grid.map_or([0.0; 2], |grid| grid.fade_pt).map(|size_pt| view.px(size_pt)),
            haze_px,
            map_share: view.map_share as f32,
        }
    }
}
