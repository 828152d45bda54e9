use std::collections::{HashMap, HashSet};

use super::*;
use crate::scene::{Aim, Pose, Scene};

fn view(lat_deg: f64, lon_deg: f64, height_m: f64, tilt_deg: f64) -> View {
    let aim = Aim::Point(LonLat::wrapped(lon_deg, lat_deg));
    let pose = Pose { aim, height_m: Some(height_m), tilt_deg, ..Pose::default() };
    View::new(Scene { pose, ..Scene::default() })
}

fn texts(view: &View) -> HashSet<String> {
    choose(view).into_iter().map(|name| name.text).collect()
}

#[test]
fn countries_come_first_then_cities_and_then_districts() {
    let has = |height_m, wanted: &[&str], unwanted: &[&str]| {
        let names = texts(&view(52.52, 13.4, height_m, 0.0));
        assert!(wanted.iter().all(|&name| names.contains(name)), "{names:?}");
        assert!(!unwanted.iter().any(|&name| names.contains(name)), "{names:?}");
    };
    has(4e6, &["GERMANY", "POLAND", "Berlin", "London"], &["Potsdam"]);
    has(3e5, &["Berlin", "Potsdam"], &["GERMANY", "Moabit"]);
    has(1.5e4, &["Berlin", "Moabit", "Kreuzberg"], &[]);
}

#[test]
fn names_never_touch_and_stand_on_ground_that_is_in_sight() {
    let mut random = fastrand::Rng::with_seed(11);
    let mut count = 0;
    for town in places::within(&[Bounds::WORLD], 0, 40) {
        let (height_m, tilt_deg) =
            (10_f64.powf(4.0 + 3.0 * random.f64()), random.choice([0.0, 75.0]).unwrap());
        let view = view(town.position.lat_deg(), town.position.lon_deg(), height_m, tilt_deg);
        let names = choose(&view);
        for (index, name) in names.iter().enumerate() {
            assert!(names[..index].iter().all(|other| other.room.gap_px(name.room) > 0.0));
            // A name from the far side would have other ground under it.
            let ground = view.camera.ground_at(name.point_px.as_dvec2()).unwrap();
            let is_country =
                places::countries().iter().any(|one| one.place.name.to_uppercase() == name.text);
            let nearest = places::near(ground).unwrap();
            assert!(is_country || nearest.distance_m < 50.0, "{} over {nearest}", name.text);
        }
        count += names.len();
    }
    assert!(count > 600, "{count}");
}

#[test]
fn no_name_blinks_in_a_dive_or_in_a_pan() {
    let dive = (0..160).map(|step| view(48.86, 2.35, 6e6 * 0.96_f64.powi(step), 0.0));
    let pan = (0..120).map(|step| view(26.0, 76.0 + 0.05 * f64::from(step), 1.2e6, 0.0));
    for views in [dive.collect::<Vec<_>>(), pan.collect()] {
        let mut frames_shown: HashMap<_, Vec<usize>> = HashMap::new();
        for (frame, view) in views.iter().enumerate() {
            for name in choose(view) {
                // Towns share names, but not places.
                let place = places::near(view.camera.ground_at(name.point_px.as_dvec2()).unwrap())
                    .unwrap()
                    .place;
                frames_shown.entry((name.text, place.number)).or_default().push(frame);
            }
        }
        assert!(frames_shown.len() > 80);
        for (name, frames) in frames_shown {
            assert_eq!(
                frames[frames.len() - 1] - frames[0] + 1,
                frames.len(),
                "{name:?} {frames:?}"
            );
        }
    }
}
