//! Turns a patch into triangles.

use glam::{DVec2, DVec3};

use super::PlacedPatch;
use crate::scene::Camera;

/// How far a skirt reaches out and down. Neighbours can be cut differently, and so can part by
/// up to twice the tolerance.
const SKIRT_PX: f64 = 1.0;

/// Triangles that run anticlockwise as seen from above the ground.
#[derive(Clone, Debug)]
pub struct Mesh<V> {
    pub vertices: Vec<V>,
    pub body: Vec<u32>,
    /// A rim round the body, drawn only where no body has been: it fills cracks and nothing else.
    pub skirt: Vec<u32>,
}

impl<V> Default for Mesh<V> {
    fn default() -> Self {
        Self { vertices: Vec::new(), body: Vec::new(), skirt: Vec::new() }
    }
}

/// What is known about one vertex.
pub struct Sample {
    /// Pixels from the middle of the picture times depth, and depth. Small numbers, however deep
    /// the zoom, because the camera's position is already taken out.
    pub position: [f32; 3],
    pub normal: DVec3,
    /// Fractions of the patch, east and north.
    pub fraction: DVec2,
    pub lon_deg: f64,
    pub lat_deg: f64,
}

impl<V> Mesh<V> {
    /// Adds a patch, raised by `lift_m`.
    pub fn add_patch(
        &mut self,
        camera: &Camera,
        placed: &PlacedPatch,
        lift_m: f64,
        vertex: impl Fn(Sample) -> V,
    ) {
        let PlacedPatch { patch, appearance } = placed;
        let skirt_m = SKIRT_PX * appearance.far_pixel_m;
        let overhang = (skirt_m / appearance.size_m).min(DVec2::splat(0.25));
        // Stops along one axis, each with whether it belongs to the skirt.
        let stops = |segments: u32, overhang: f64| {
            let inner =
                (0..=segments).map(move |step| (f64::from(step) / f64::from(segments), false));
            [(-overhang, true)].into_iter().chain(inner).chain([(1.0 + overhang, true)])
        };
        let columns: Vec<_> = stops(appearance.segments.x, overhang.x)
            .map(|(east, in_skirt)| {
                (east, in_skirt, patch.lon_deg(east), camera.surface.meridian(patch.lon_deg(east)))
            })
            .collect();

        let first = self.vertices.len() as u32;
        for (north, row_in_skirt) in stops(appearance.segments.y, overhang.y) {
            let lat_deg = patch.lat_deg(north);
            let parallel = camera.surface.parallel(lat_deg);
            self.vertices.extend(columns.iter().map(
                |&(east, column_in_skirt, lon_deg, meridian)| {
                    let spot = parallel.at(
                        meridian,
                        if row_in_skirt || column_in_skirt { lift_m - skirt_m } else { lift_m },
                    );
                    let position = (camera.see(spot).truncate() / camera.height_m).as_vec3().into();
                    vertex(Sample {
                        position,
                        normal: spot.normal,
                        fraction: DVec2::new(east, north),
                        lon_deg,
                        lat_deg,
                    })
                },
            ));
        }

        let (last_column, last_row, stride) =
            (appearance.segments.x + 1, appearance.segments.y + 1, columns.len() as u32);
        for row in 0..=last_row {
            for column in 0..=last_column {
                let in_skirt = row == 0 || column == 0 || row == last_row || column == last_column;
                let corner = first + row * stride + column;
                let indices = if in_skirt { &mut self.skirt } else { &mut self.body };
                indices.extend(
                    [0, 1, stride + 1, 0, stride + 1, stride].map(|offset| corner + offset),
                );
            }
        }
    }
}
