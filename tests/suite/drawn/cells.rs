//! The edges of cells, against corners from the reference libraries and an independent camera.

use glam::{DVec2, DVec3};
use serde_json::Value;

use super::pinhole::{self, Crossing, Pinhole};
use super::workshop::{ALL_BUT_GRID, Workshop};

fn pair(value: &Value) -> DVec2 {
    DVec2::new(value[0].as_f64().unwrap(), value[1].as_f64().unwrap())
}

/// A point part of the way along an edge: a great circle, or for a geohash a parallel or meridian.
fn along(grid: &str, [from, to]: [DVec2; 2], share: f64) -> DVec2 {
    if grid == "geohash" {
        return from.lerp(to, share);
    }
    let [from, to] = [from, to].map(|point| {
        let (lon, lat) = (point.x.to_radians(), point.y.to_radians());
        DVec3::new(lat.cos() * lon.cos(), lat.cos() * lon.sin(), lat.sin())
    });
    let way = from.lerp(to, share);
    DVec2::new(way.y.atan2(way.x), way.z.atan2(way.truncate().length())).map(f64::to_degrees)
}

#[test]
fn edges_lie_within_a_pixel_of_their_curves_from_orbit_to_the_finest_level() {
    let (workshop, mut checked) = (Workshop::new(), std::collections::BTreeMap::new());
    for line in include_str!("../../data/cells.jsonl").lines().step_by(5) {
        let known: Value = serde_json::from_str(line).unwrap();
        let (grid, center) = (known["grid"].as_str().unwrap(), pair(&known["center"]));
        let corners: Vec<DVec2> = known["corners"].as_array().unwrap().iter().map(pair).collect();
        if grid == "geohash" && center.y.abs() > 70.0 {
            continue; // Such a wedge is too thin to measure across.
        }
        let side_m = known["area_m2"].as_f64().unwrap().max(1e-4).sqrt();
        // In between, the lines are part of the way up to their height.
        let (height_m, lift_m) =
            if side_m > 2e5 { (1e7 + side_m, 50e3) } else { (4.5 * side_m, 0.0) };
        let camera = Pinhole { heading: 20.0, ..Pinhole::above(center.y, center.x, height_m) };
        let options = format!(
            "--scheme {grid} --zoom {} {} --imagery none --hide {ALL_BUT_GRID}",
            known["level"],
            camera.flags()
        );
        let (with, without) = (workshop.shot(&options), workshop.shot(&format!("{options},grid")));
        for (&from, &to) in corners.iter().zip(corners.iter().cycle().skip(1)) {
            let pixel = |share| {
                let point = along(grid, [from, to], share);
                camera.pixel(point.x, point.y, lift_m)
            };
            let crossing = |share: f64| -> Option<Crossing> {
                let (here, step) = (pixel(share)?, pixel(share + 0.01)? - pixel(share)?);
                (step.length() > 0.4).then(|| (here, step.normalize().perp()))
            };
            for crossing in [0.3, 0.5, 0.65].into_iter().filter_map(crossing) {
                let offset_px = pinhole::line_offset_px(&with, &without, crossing);
                assert!(offset_px.abs() < 1.0, "{offset_px} px off at {crossing:?} in {options}");
                *checked.entry(grid.to_owned()).or_insert(0) += 1;
            }
        }
    }
    assert!(checked.len() == 3 && checked.values().all(|&count| count > 30), "{checked:?}");
}

#[test]
fn the_tints_of_cells_cover_the_flat_map_once_and_nothing_beside_it() {
    let workshop = Workshop::new();
    for grid in ["h3", "s2", "geohash"] {
        let options = format!(
            "--scheme {grid} --zoom 1 --flat 1 --size 800x500 --imagery none --hide grid,labels,coastlines,shading,atmosphere,caption"
        );
        let (with, without) = (workshop.shot(&options), workshop.shot(&format!("{options},fill")));
        let (sky, mut tints) = (without[(0, 0)], std::collections::HashMap::new());
        let is_plain = |x: u32, y: u32| {
            [(x - 2, y - 2), (x + 2, y + 2)].iter().all(|&at| without[at] == without[(x, y)])
        };
        for (x, y) in
            (2..798).flat_map(|x| (2..498).map(move |y| (x, y))).filter(|&(x, y)| is_plain(x, y))
        {
            if without[(x, y)] == sky {
                assert_eq!(with[(x, y)], sky, "{grid} at {x}, {y}");
            } else {
                *tints.entry(with[(x, y)]).or_insert(0) += 1;
            }
        }
        // A gap or an overlap would be a colour other than the eight.
        let mut counts: Vec<u32> = tints.into_values().collect();
        counts.sort_unstable_by(|a, b| b.cmp(a));
        let stray: u32 = counts.iter().skip(8).sum();
        assert!(counts.len() >= 7 && stray < 100, "{grid}: {counts:?}");
    }
}
