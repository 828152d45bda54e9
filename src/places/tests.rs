use std::collections::HashSet;

use glam::DVec3;

use super::table::{BLOCK_COUNT, Block};
use super::*;
use crate::earth::wgs84;

fn towns() -> impl Iterator<Item = &'static Place> {
    (0..BLOCK_COUNT).flat_map(|index| &Block(index).content().towns)
}

fn point(lat_deg: f64, lon_deg: f64) -> LonLat {
    LonLat::new(lon_deg, lat_deg).unwrap()
}

/// The rows of a table that `scripts/record_map.py` recorded from the source.
fn recorded(table: &'static str) -> impl Iterator<Item = Vec<&'static str>> {
    table.lines().skip(1).map(|row| row.split('\t').collect())
}

fn full_names(places: Vec<&Place>) -> Vec<String> {
    places.into_iter().map(Place::full_name).collect()
}

#[test]
fn towns_are_found_by_name_as_the_source_has_them() {
    assert!(towns().count() >= 170_391);
    for row in recorded(include_str!("../../tests/data/towns.tsv")) {
        let [name, plain_name, code, lat, lon, population] = row[..] else { panic!("{row:?}") };
        let is_it = |place: &&Place| {
            let off_deg = |have: f64, text: &str| (have - text.parse::<f64>().unwrap()).abs();
            let off_deg =
                off_deg(place.position.lat_deg(), lat).max(off_deg(place.position.lon_deg(), lon));
            off_deg < 0.000_051
                && (place.name, place.country_code) == (name, code)
                && place.population.to_string() == population
        };
        for text in [name, plain_name, &format!("{plain_name}, {code}")] {
            assert!(named(text).iter().any(is_it), "{text}");
        }
    }
}

#[test]
fn a_full_name_leads_back_to_its_place() {
    let has_odd_name = |town: &Place| town.name.contains([',', '(']);
    for town in towns().filter(|town| town.number % 50 == 0 || has_odd_name(town)) {
        assert_eq!(named(&town.full_name()).first(), Some(&town));
    }
    let second = named("Springfield, US")[1];
    assert_eq!(second.full_name(), "Springfield, MA, United States");
    assert_eq!(named("Springfield, US (2)"), [second]);
    assert!(named("Springfield, US (999)").is_empty() && named("Springfield (0)").is_empty());
}

#[test]
fn the_largest_comes_first_but_no_village_before_a_city() {
    let springfields = named("Springfield, US");
    assert!(springfields.len() > 10 && springfields.iter().all(|town| town.country_code == "US"));
    assert!(springfields.is_sorted_by_key(|town| Reverse(town.population)));
    assert_eq!(
        full_names(named("Cologne")),
        ["Köln, Germany", "Cologne, Italy", "Cologne, MN, United States"]
    );
    // Each of these has a twin of the same population.
    assert!(named("Hong Kong")[0].area_km2.is_some());
    assert_eq!(named("Maragheh")[0].position, point(37.3921, 46.2391));
    // Leones is a town in Argentina.
    assert_eq!(named("Leon, ES")[0].full_name(), "León, Spain");
    assert_eq!(named("Paris, TX")[0].full_name(), "Paris, TX, United States");
}

#[test]
fn unfinished_and_mistyped_names_get_offers() {
    for (typed, meant) in [
        ("San Fr", "San Francisco"),
        ("Berlni", "Berlin"),
        ("Gamburg", "Hamburg"),
        ("Hermany", "Germany"),
        ("Zermat", "Zermatt"),
        ("Grindlewald", "Grindelwald"),
    ] {
        assert_eq!(resembling(typed)[0].name, meant);
    }
}

#[test]
fn the_nearest_town_is_the_one_that_pyproj_finds() {
    for row in recorded(include_str!("../../tests/data/nearest.tsv")) {
        let number = |at: usize| row[at].parse::<f64>().unwrap();
        let found = near(point(number(0), number(1))).unwrap();
        assert_eq!(found.place.name, row[2], "{row:?}");
        // Positions are rounded to within 8 m.
        let slack_m = 8.0 + number(3) * 1e-3;
        assert!((found.distance_m - number(3)).abs() < slack_m, "{found:?} {row:?}");
        let turn_deg = (found.bearing_deg - number(4) + 180.0).rem_euclid(360.0) - 180.0;
        assert!(turn_deg.to_radians().abs() * number(3) < slack_m, "{found:?} {row:?}");
    }
}

#[test]
fn no_town_is_nearer_than_the_nearest() {
    let in_space = |point| DVec3::from(wgs84::to_cartesian(point, 0.0));
    let all: Vec<_> = towns().map(|town| in_space(town.position)).collect();
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..150 {
        let here = point(random.f64() * 180.0 - 90.0, random.f64() * 360.0 - 180.0);
        let here_m = in_space(here);
        let least_m = all.iter().map(|town| town.distance(here_m)).fold(f64::MAX, f64::min);
        assert_eq!(in_space(near(here).unwrap().place.position).distance(here_m), least_m);
    }
    assert!(towns().step_by(20).all(|town| near(town.position).unwrap().distance_m == 0.0));
}

#[test]
fn a_point_is_told_by_its_way_from_a_town() {
    let moabit = named("Moabit")[0];
    let told = |distance_m, bearing_deg| {
        Nearby { place: moabit, city: moabit.city(), distance_m, bearing_deg }.to_string()
    };
    assert_eq!(told(2_140.0, 320.0), "2.1 km NW of Moabit, Berlin, DE");
    assert_eq!(told(249.0, 0.0), "In Moabit, Berlin, DE");
    assert_eq!(told(250.0, 350.0), "300 m N of Moabit, Berlin, DE");
    assert_eq!(told(960.0, 90.0), "1.0 km E of Moabit, Berlin, DE");
    assert_eq!(told(9_960.0, 200.0), "10 km S of Moabit, Berlin, DE");
    assert_eq!(told(2_688_400.0, 135.0), "2,688 km SE of Moabit, Berlin, DE");
    assert_eq!(near(named("Berlin")[0].position).unwrap().to_string(), "In Berlin, DE");
}

#[test]
fn districts_know_their_city_and_cities_stand_alone() {
    let city = |name| named(name)[0].city().map(|city| city.name);
    for (district, expected) in [
        ("Mitte, DE", "Berlin"),
        ("Brooklyn, NY", "New York City"),
        ("Shibuya", "Tokyo"),
        ("Wan Chai", "Hong Kong"),
        ("Islington, GB", "London"),
        ("Hollywood, CA", "Los Angeles"),
    ] {
        assert_eq!(city(district), Some(expected));
    }
    for name in
        ["Berlin", "Potsdam", "Yokohama", "Newark, NJ", "Vatican City", "Oakland", "Zermatt"]
    {
        assert_eq!(city(name), None, "{name}");
    }
    assert!(named("Canberra")[0].is_capital && !named("Sydney")[0].is_capital);
}

#[test]
fn a_box_gives_its_most_important_towns_in_one_order() {
    let mut all: Vec<_> = towns().collect();
    all.sort_by_key(|town| (Reverse(town.importance()), town.number));
    let mut random = fastrand::Rng::with_seed(2);
    let centres = (0..24).map(|_| random.choice(&all).unwrap().position);
    for (index, centre) in centres.chain([point(-17.0, 180.0); 4]).enumerate() {
        let reach_deg = [0.05, 2.0, 15.0, 80.0][index % 4];
        let (least_population, most) = [(0, 1500), (20_000, 300), (0, 7)][index % 3];
        let [low, high] = [-reach_deg, reach_deg]
            .map(|step| LonLat::wrapped(centre.lon_deg() + step, centre.lat_deg() + step));
        let (west, south, east, north) =
            (low.lon_deg(), low.lat_deg(), high.lon_deg(), high.lat_deg());
        let bounds = Bounds { west, south, east, north };
        let expected = all.iter().copied().filter(|town| {
            town.population >= least_population
                && (south..=north).contains(&town.position.lat_deg())
                && (town.position.lon_deg() - west).rem_euclid(360.0) <= bounds.width_deg()
        });
        let expected: Vec<_> = expected.take(most).collect();
        assert!(within(&[bounds, bounds], least_population, most) == expected, "{bounds:?}");
    }
}

#[test]
fn a_countrys_label_is_in_the_country() {
    let codes: HashSet<_> = countries().iter().map(|country| country.place.country_code).collect();
    assert_eq!(codes.len(), countries().len());
    // In these the label is in a desert, and the nearest town is abroad.
    let deserts = ["AQ", "EH"];
    let strays = countries().iter().filter(|country| {
        let code = country.place.country_code;
        near(country.label_position).unwrap().place.country_code != code && !deserts.contains(&code)
    });
    assert_eq!(Vec::from_iter(strays.map(|country| country.place.name)), [""; 0]);
}
