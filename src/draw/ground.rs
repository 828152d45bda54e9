//! The surface of the Earth: a mesh for each tile in sight.

use bytemuck::{Pod, Zeroable};
use glam::{DVec2, DVec3};

use super::patch::{self, Patch, Zone};
use super::style::Grade;
use super::{Mesh, PlacedPatch, View, latitude_rows};
use crate::earth::Projection;
use crate::earth::wgs84::EQUATOR_M;
use crate::imagery::builtin::Detail;
use crate::scene::Layer;
use crate::scene::flight::ease;

/// How much darker the side away from the light is.
const SHADE_DEPTH: f64 = 0.42;
/// The ground sizes of a point between which the built-in imagery, at 7 km a pixel, turns to a blur.
const BLUR_M: [f64; 2] = [1200.0, 60.0];

#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub struct GroundVertex {
    pub position: [f32; 3],
    /// In the built-in image.
    pub world_uv: [f32; 2],
    /// In the patch's own image.
    pub tile_uv: [f32; 2],
    /// The light that falls here, and the cosine of the latitude.
    pub light_and_cos_lat: [f32; 2],
    /// In the image of the built-in map.
    pub map_uv: [f32; 2],
}

/// The part of an image that a patch shows, in fractions from its top left corner.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ImageWindow {
    pub corner: DVec2,
    pub size: DVec2,
}

impl ImageWindow {
    pub const WHOLE: Self = Self { corner: DVec2::ZERO, size: DVec2::ONE };

    /// The place in the image of a point of the patch, given in fractions east and north.
    fn at(self, fraction: DVec2) -> [f32; 2] {
        (self.corner + self.size * DVec2::new(fraction.x, 1.0 - fraction.y)).as_vec2().into()
    }
}

/// The tiles of `projection` that make up the ground in sight, and the polar caps. They are as
/// large as the curve of the Earth allows, unless they are `too_coarse` for their imagery.
pub fn ground_patches(
    view: &View,
    projection: Projection,
    too_coarse: impl Fn(&PlacedPatch) -> bool,
) -> Vec<PlacedPatch> {
    let roots = [Zone::Map, Zone::NorthCap, Zone::SouthCap]
        .into_iter()
        .flat_map(|zone| Patch::roots(projection, zone));
    let mut patches = patch::select(&view.camera, roots, 0.0, |placed| {
        too_coarse(placed) || latitude_rows::is_too_coarse(view, placed)
    });
    if latitude_rows::apply(view) {
        patches.iter_mut().for_each(|placed| placed.appearance.segments.y = patch::MAX_SEGMENTS);
    }
    patches
}

/// The copy of the built-in image that a view needs, or would if the map did not cover it.
pub fn earth_detail(view: &View) -> Detail {
    // The picture's pixels are smallest in its middle, where a slight enlargement does not show.
    let least_pixel_m = 0.68 * EQUATOR_M / f64::from(Detail::Overview.width_px());
    let is_overview = view.point_m() / view.scale >= least_pixel_m || view.map_share > 0.85;
    if is_overview { Detail::Overview } else { Detail::Full }
}

/// How the built-in imagery is muted. Where it has run out of detail, it sinks towards the plain
/// ground, so that ice and desert do not glare behind the grid.
pub fn grade(view: &View) -> Grade {
    if !view.scene.draws(Layer::Shading) {
        return Grade::NONE;
    }
    let point_m = view.point_m();
    let [sharp_m, blurred_m] = BLUR_M;
    let blur = 0.62 * ease((sharp_m / point_m).ln() / (sharp_m / blurred_m).ln());
    let Grade { saturation, shadow, highlight, sea } = view.style.grade;
    let [shadow, highlight] =
        [shadow, highlight].map(|colour| colour.towards(view.style.ground, blur));
    Grade { saturation, shadow, highlight, sea }
}

/// The soft light on the ground. It rides with the camera, up and to the left, so that no side is
/// ever in the dark.
pub struct Light {
    /// Scaled to give 1 on the ground in the middle of the picture.
    direction: DVec3,
    depth: f64,
}

impl Light {
    pub fn new(view: &View) -> Self {
        let camera = &view.camera;
        let zenith =
            camera.surface.spot([camera.center.lon_deg(), camera.center.lat_deg()], 0.0).normal;
        let is_shaded = view.scene.draws(Layer::Shading);
        Self {
            direction: zenith + 0.32 * (zenith.cross(camera.right) - camera.right),
            depth: if is_shaded { SHADE_DEPTH * f64::from(view.style.shade) } else { 0.0 },
        }
    }

    /// The brightness, up to 1, of ground that faces this way.
    pub fn on(&self, normal: DVec3) -> f64 {
        (1.0 - self.depth * (1.0 - normal.dot(self.direction))).min(1.0)
    }
}

/// `tile` is the part of its imagery that the patch shows, and `map` that of the built-in map.
pub fn ground_mesh(
    view: &View,
    placed: &PlacedPatch,
    [tile, map]: [ImageWindow; 2],
) -> Mesh<GroundVertex> {
    let (camera, light) = (&view.camera, Light::new(view));
    let mut mesh = Mesh::default();
    mesh.add_patch(camera, placed, 0.0, |sample| GroundVertex {
        position: sample.position,
        world_uv: [
            (sample.lon_deg / 360.0 + 0.5) as f32,
            (0.5 - latitude_rows::shown_lat_deg(view, sample.lat_deg) / 180.0) as f32,
        ],
        tile_uv: tile.at(sample.fraction),
        map_uv: map.at(sample.fraction),
        light_and_cos_lat: [
            light.on(sample.normal) as f32,
            (sample.lat_deg as f32).to_radians().cos(),
        ],
    });
    mesh
}

#[cfg(test)]
mod tests {
    use glam::Vec3;

    use super::*;
    use crate::earth::LonLat;
    use crate::scene::{Aim, Pose, Scene};
    use crate::tiling::{Scheme, Slot};

    fn view(scheme: Scheme, lat_deg: f64, height_m: Option<f64>, tilt_deg: f64) -> View {
        let pose = Pose {
            aim: Aim::Point(LonLat::wrapped(180.0, lat_deg)),
            height_m,
            tilt_deg,
            ..Pose::default()
        };
        View::new(Scene { grid: scheme.into(), pose, ..Scene::default() })
    }

    #[test]
    fn rows_are_even_in_mercator_y_for_xyz_and_in_latitude_for_heretile() {
        let mercator_y = |lat_deg: f64| (45.0 + lat_deg / 2.0).to_radians().tan().ln();
        for (scheme, northing) in
            [(Scheme::XYZ, &mercator_y as &dyn Fn(f64) -> f64), (Scheme::HERE, &|lat_deg| lat_deg)]
        {
            let view = view(scheme, 50.0, None, 0.0);
            let patches = ground_patches(&view, scheme.projection(), |_| false);
            let as_tile = |patch: Patch| {
                let cell = Slot { column: patch.column.index as u32, row: patch.row.index as u32 };
                (patch.zone == Zone::Map && patch.column.depth == patch.row.depth)
                    .then(|| scheme.lattice(patch.row.depth).tile(cell))
            };
            let tiles: Vec<_> = patches
                .iter()
                .filter_map(|placed| Some((placed, as_tile(placed.patch)?)))
                .collect();
            assert!(tiles.len() > 4);
            for (placed, tile) in tiles {
                assert_eq!(placed.patch.bounds(), tile.bounds());
                let mesh = ground_mesh(&view, placed, [ImageWindow::WHOLE; 2]);
                let (north, south) = (northing(tile.bounds().north), northing(tile.bounds().south));
                for vertex in mesh.body.iter().map(|&index| mesh.vertices[index as usize]) {
                    let lat_deg = 90.0 - 180.0 * f64::from(vertex.world_uv[1]);
                    let down = (north - northing(lat_deg)) / (north - south);
                    assert!((down - f64::from(vertex.tile_uv[1])).abs() < 1e-4, "{tile}");
                }
            }
        }
    }

    #[test]
    fn any_view_is_covered_by_a_bounded_number_of_patches_that_face_the_camera() {
        let mut random = fastrand::Rng::with_seed(3);
        for _ in 0..60 {
            let scheme = random.choice([Scheme::XYZ, Scheme::HERE]).unwrap();
            let lat_deg = random.choice([90.0, -90.0, 85.05, 0.0, 52.5]).unwrap();
            let view = view(
                scheme,
                lat_deg,
                Some(10_f64.powf(random.f64() * 8.5 - 1.0)),
                random.choice([0.0, 85.0]).unwrap(),
            );
            let patches = ground_patches(&view, scheme.projection(), |_| false);
            assert!(patches.len() < 700, "{} for {:?}", patches.len(), view.scene.pose);
            let meshes: Vec<_> = patches
                .iter()
                .map(|placed| ground_mesh(&view, placed, [ImageWindow::WHOLE; 2]))
                .collect();
            // A ray is inside a triangle that faces it when all three of these volumes are negative.
            let ray = glam::DVec3::new(3.0, 200.0, 1.0);
            let is_hit = |mesh: &Mesh<GroundVertex>| {
                mesh.body.chunks(3).chain(mesh.skirt.chunks(3)).any(|triangle| {
                    let corner = |at: usize| {
                        Vec3::from(mesh.vertices[triangle[at % 3] as usize].position).as_dvec3()
                    };
                    (0..3).all(|at| corner(at).cross(corner(at + 1)).dot(ray) <= 0.0)
                })
            };
            assert!(meshes.iter().any(is_hit), "{:?}", view.scene.pose);
        }
    }
}
