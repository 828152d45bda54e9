//! Map-like movement: the ground that was grabbed stays under the cursor.

use glam::{DMat2, DQuat, DVec2};

use super::{Aim, Camera, Pose, Scene};
use crate::earth::LonLat;
use crate::earth::wgs84::SEMI_MAJOR_M;

/// How exactly the grabbed ground follows the cursor.
const TOLERANCE_PX: f64 = 0.01;
/// Nearer a pole than this, keeping the heading would spin the globe under the cursor.
const POLAR_LAT_DEG: f64 = 72.0;
/// The wheel stops where the whole globe or map is this many times smaller than when it fits.
const FURTHEST_FITS: f64 = 6.0;
/// Near enough for a level-30 tile to fill the picture.
const NEAREST_M: f64 = 0.01;

/// Drags the ground at `from_px` to `to_px`, in a picture of `size_px`.
pub fn drag(scene: &mut Scene, size_px: DVec2, from_px: DVec2, to_px: DVec2) {
    let camera = Camera::new(scene, size_px);
    scene.pose = camera.pinned(scene.pose);
    let grabbed_deg = camera.surface.hit(camera.eye_m, camera.ray(from_px));
    if grabbed_deg.is_some_and(|grabbed_deg| hold(scene, size_px, grabbed_deg, to_px)) {
        return;
    }
    // Off the globe, move the middle of the picture by as much instead.
    let middle_px = size_px / 2.0;
    if let Some([lon_deg, lat_deg]) =
        camera.surface.hit(camera.eye_m, camera.ray(middle_px + from_px - to_px))
    {
        scene.pose.aim = aim_at(scene, DVec2::new(lon_deg, lat_deg));
    }
}

/// Multiplies the height by `factor`, keeping the ground at `anchor_px` in place.
pub fn zoom(scene: &mut Scene, size_px: DVec2, factor: f64, anchor_px: DVec2) {
    let camera = Camera::new(scene, size_px);
    let whole = Scene {
        pose: Pose { aim: Aim::Point(camera.center), height_m: None, ..scene.pose },
        ..scene.clone()
    };
    let furthest_m =
        (FURTHEST_FITS * Camera::new(&whole, size_px).height_m).min(*Pose::HEIGHT_RANGE_M.end());
    let height_m = (camera.height_m * factor)
        .min(furthest_m.max(camera.height_m))
        .max(NEAREST_M.min(camera.height_m));
    scene.pose = Pose { height_m: Some(height_m), ..camera.pinned(scene.pose) };
    // From afar, anchoring would turn the globe further with each step out.
    let is_leaving = factor > 1.0 && height_m > SEMI_MAJOR_M * 2.0 && scene.flat == 0.0;
    if let Some(anchor_deg) =
        camera.surface.hit(camera.eye_m, camera.ray(anchor_px)).filter(|_| !is_leaving)
    {
        hold(scene, size_px, anchor_deg, anchor_px);
    }
}

/// Moves the camera until a ground point is at a pixel. False, with no change, if it cannot be.
fn hold(scene: &mut Scene, size_px: DVec2, point_deg: [f64; 2], pixel: DVec2) -> bool {
    let camera = Camera::new(scene, size_px);
    let polar_distance_m = (90.0 - camera.center.lat_deg().abs()).to_radians() * SEMI_MAJOR_M;
    let is_polar = scene.flat == 0.0
        && camera.center.lat_deg().abs() > POLAR_LAT_DEG
        && polar_distance_m < 2.0 * camera.height_m;
    let keeping_heading = if is_polar { None } else { slide(scene, size_px, point_deg, pixel) };
    let pose = keeping_heading.or_else(|| roll(scene, size_px, point_deg, pixel));
    pose.inspect(|&pose| scene.pose = pose).is_some()
}

/// Newton's method on the centre's longitude and latitude.
fn slide(scene: &Scene, size_px: DVec2, point_deg: [f64; 2], pixel: DVec2) -> Option<Pose> {
    let camera = Camera::new(scene, size_px);
    let distance_m = camera.height_m * camera.surface.stretch(camera.center.lat_deg());
    let mut trial = scene.clone();
    let mut miss_px = |center_deg: DVec2| {
        trial.pose.aim = Aim::Point(LonLat::wrapped(center_deg.x, center_deg.y));
        // A flat map keeps its scale as it slides, though its ground metres change.
        trial.pose.height_m = Some(distance_m / camera.surface.stretch(center_deg.y));
        Some((Camera::new(&trial, size_px).project(point_deg, 0.0)? - pixel, trial.pose))
    };
    let nudge_deg = (camera.metres_per_pixel(camera.center) / SEMI_MAJOR_M).to_degrees();
    let start_deg = DVec2::new(camera.center.lon_deg(), camera.center.lat_deg());
    let mut center_deg = start_deg;
    for _ in 0..12 {
        let (miss, pose) = miss_px(center_deg)?;
        if miss.length() < TOLERANCE_PX {
            return Some(pose);
        }
        // Nudge away from the edges of the map.
        let nudge = -center_deg.signum() * nudge_deg;
        let slope = DMat2::from_cols(
            (miss_px(center_deg + nudge * DVec2::X)?.0 - miss) / nudge.x,
            (miss_px(center_deg + nudge * DVec2::Y)?.0 - miss) / nudge.y,
        );
        center_deg -= (slope.inverse() * miss).clamp_length_max(20.0);
        if !center_deg.is_finite()
            || center_deg.y.abs() > camera.surface.top_lat_deg()
            || (scene.flat > 0.0 && center_deg.x.abs() > 180.0)
        {
            return None;
        }
    }
    None
}

/// Turns the globe like a trackball, which lets the heading change.
fn roll(scene: &Scene, size_px: DVec2, point_deg: [f64; 2], pixel: DVec2) -> Option<Pose> {
    if scene.flat > 0.0 {
        return None;
    }
    let mut trial = scene.clone();
    // The ellipsoid is not quite a sphere, so the turn is repeated.
    for _ in 0..4 {
        let camera = Camera::new(&trial, size_px);
        let normal_at = |point_deg| camera.surface.spot(point_deg, 0.0).normal;
        let (from, to) =
            (normal_at(camera.surface.hit(camera.eye_m, camera.ray(pixel))?), normal_at(point_deg));
        // `from_rotation_arc` rounds a turn of centimetres to nothing.
        let turn = DQuat::from_vec4(from.cross(to).extend(1.0 + from.dot(to)).try_normalize()?);
        let up = turn * normal_at([camera.center.lon_deg(), camera.center.lat_deg()]);
        let center = LonLat::wrapped(
            up.y.atan2(up.x).to_degrees(),
            up.z.atan2(up.x.hypot(up.y)).to_degrees(),
        );
        let (east, right) = (camera.surface.east(center.lon_deg()), turn * camera.right);
        trial.pose.aim = Aim::Point(center);
        trial.pose.heading_deg =
            (-right.dot(up.cross(east))).atan2(right.dot(east)).to_degrees().rem_euclid(360.0);
    }
    Some(trial.pose)
}

/// A flat map has edges where the globe wraps.
fn aim_at(scene: &Scene, center_deg: DVec2) -> Aim {
    let lon_deg = if scene.flat > 0.0 { center_deg.x.clamp(-180.0, 180.0) } else { center_deg.x };
    Aim::Point(LonLat::wrapped(lon_deg, center_deg.y))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::tiling::Scheme;

    const SIZE_PX: DVec2 = DVec2::new(1200.0, 800.0);

    #[test]
    fn the_grabbed_ground_stays_under_the_cursor_at_any_height() {
        let mut random = fastrand::Rng::with_seed(2);
        for _ in 0..500 {
            let mut scene = Scene { grid: Scheme::HERE.into(), ..Scene::default() };
            scene.flat = random.choice([0.0, 0.0, 1.0]).unwrap();
            let anywhere = random.f64() * 120.0 - 60.0;
            let polar = if scene.flat == 0.0 { [90.0, -89.999] } else { [0.0; 2] };
            let lat_deg = random.choice([anywhere, anywhere, polar[0], polar[1]]).unwrap();
            scene.pose = Pose {
                aim: Aim::Point(LonLat::wrapped(random.f64() * 300.0 - 150.0, lat_deg)),
                height_m: Some(10_f64.powf(random.f64() * 7.5 - 1.0)),
                tilt_deg: random.f64() * 40.0,
                heading_deg: random.f64() * 360.0,
                ..scene.pose
            };
            let mut pixel = || SIZE_PX * (DVec2::new(random.f64(), random.f64()) * 0.4 + 0.3);
            let (from_px, to_px) = (pixel(), pixel());
            let grabbed = Camera::new(&scene, SIZE_PX).ground_at(from_px).unwrap();
            drag(&mut scene, SIZE_PX, from_px, to_px);
            zoom(&mut scene, SIZE_PX, 0.7, to_px);
            let now_px = Camera::new(&scene, SIZE_PX)
                .project([grabbed.lon_deg(), grabbed.lat_deg()], 0.0)
                .unwrap();
            assert!(now_px.distance(to_px) < 0.1, "{now_px} {to_px} {:?}", scene.pose);
        }
    }

    #[test]
    fn dragging_away_from_the_poles_keeps_north_up() {
        let mut scene = Scene::default();
        drag(&mut scene, SIZE_PX, DVec2::new(500.0, 300.0), DVec2::new(700.0, 380.0));
        assert_eq!(scene.pose.heading_deg, 0.0);
        assert!(Camera::new(&scene, SIZE_PX).center.lon_deg() < 0.0);
    }
}
