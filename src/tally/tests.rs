//! Totals against sums that are worked out here, in whole numbers and with the tile formula.

use std::collections::BTreeMap;
use std::f64::consts::PI;
use std::fmt::Write;

use tempfile::NamedTempFile;

use super::*;
use crate::earth::LonLat;
use crate::grid::Grid;
use crate::input::geometry::{Input, Options};

/// A longitude, a latitude, and a value in hundredths.
type Point = (f64, f64, i64);

fn points(count: usize) -> Vec<Point> {
    let mut random = fastrand::Rng::with_seed(15);
    let point = |_| {
        let [lon, lat] = [random.i32(-179_999..179_999), random.i32(-80_000..80_000)];
        ((f64::from(lon) + 0.3) / 1e3, (f64::from(lat) + 0.3) / 1e3, random.i64(-5000..100_000))
    };
    (0..count).map(point).collect()
}

fn table(points: &[Point]) -> String {
    points.iter().fold("lat,lon,speed\n".to_owned(), |mut text, (lon, lat, hundredths)| {
        writeln!(text, "{lat},{lon},{}", *hundredths as f64 / 100.0).unwrap();
        text
    })
}

fn xyz(&(lon, lat, _): &Point, z: u8) -> String {
    let side = 2_f64.powi(z.into());
    let y = (1.0 - (PI / 4.0 + lat.to_radians() / 2.0).tan().ln() / PI) / 2.0;
    format!("{z}/{}/{}", ((lon + 180.0) / 360.0 * side).floor(), (y * side).floor())
}

fn expected(points: &[Point], stat: Stat, id: impl Fn(&Point) -> String) -> Totals {
    let mut groups = BTreeMap::<String, Vec<i64>>::new();
    points.iter().for_each(|point| groups.entry(id(point)).or_default().push(point.2));
    let total = |values: Vec<i64>| {
        let (rows, sum) = (values.len() as f64, values.iter().sum::<i64>() as f64);
        let hundredths = match stat {
            Stat::Count => 100.0 * rows,
            Stat::Sum => sum,
            Stat::Mean => sum / rows,
            Stat::Min => *values.iter().min().unwrap() as f64,
            Stat::Max => *values.iter().max().unwrap() as f64,
        };
        (hundredths / 100.0, rows as u64)
    };
    groups.into_iter().map(|(id, values)| (id, total(values))).collect()
}

type Totals = BTreeMap<String, (f64, u64)>;

#[track_caller]
fn assert_same(found: &Totals, expected: &Totals) {
    assert!(found.keys().eq(expected.keys()));
    for ((id, (value, rows)), (right, right_rows)) in found.iter().zip(expected.values()) {
        assert!((value - right).abs() <= 1e-13 * right.abs().max(100.0), "{id}: {value}, {right}");
        assert_eq!(rows, right_rows, "{id}");
    }
}

fn speed(stat: Stat) -> Question {
    Question { column: Some("speed".to_owned()), stat: Some(stat), only_level: None }
}

fn streamed(text: &str, question: &Question, target: Target) -> Totals {
    let input = Input::Stream("it", Box::new(std::io::Cursor::new(text.to_owned())));
    let options = Options::new(target.grid.unwrap_or(Grid::XYZ));
    let (grid, entries, ..) =
        read([Ok(input)].into_iter(), &options, question, target, usize::MAX, &|_| true).unwrap();
    assert!(entries.is_sorted_by(|first, second| first.value >= second.value));
    entries.iter().map(|entry| (entry.cell(grid).to_string(), (entry.value, entry.rows))).collect()
}

/// The file is gone by the time that anything is asked of it.
fn kept(text: &str, question: Question, wanted: crate::grid::GridLevel) -> FileValues {
    let file = NamedTempFile::new().unwrap();
    std::fs::write(&file, text).unwrap();
    let (paths, options) = (vec![file.path().to_owned()], Options::new(Grid::XYZ));
    ValueFiles { paths, options, question }.read(Vec::new(), wanted, &Progress::default()).unwrap()
}

fn looked_up(ranked: &Ranked, points: &[Point]) -> Totals {
    let found = points.iter().map(|&(lon, lat, _)| {
        let cell = ranked.level.cell_at(LonLat::new(lon, lat).unwrap());
        let Entry { value, rows, .. } = ranked.entry(cell).unwrap();
        (cell.to_string(), (value, rows))
    });
    let found: Totals = found.collect();
    assert_eq!(found.len(), ranked.values.len());
    found
}

#[test]
fn each_stat_of_a_table_in_many_parts_is_that_of_its_rows() {
    let points = points(50_000);
    let text = table(&points);
    assert!(text.len() > 1_200_000);
    for stat in [Stat::Count, Stat::Sum, Stat::Mean, Stat::Min, Stat::Max] {
        let found = streamed(&text, &speed(stat), Grid::XYZ.at(5).into());
        assert_same(&found, &expected(&points, stat, |point| xyz(point, 5)));
    }
}

#[test]
fn sums_lose_nothing_to_rounding() {
    let text = format!("3/1/1 1e16\n{}3/1/1 -1e16\n", "3/1/1 0.1\n".repeat(10));
    let (value, rows) = streamed(&text, &Question::default(), Target::default())["3/1/1"];
    assert!((value - 1.0).abs() < 1e-15 && rows == 12);
    let text = "3/1/1 0.1\n".repeat(1000);
    assert_eq!(streamed(&text, &Question::default(), Target::default())["3/1/1"].0, 100.0);
}

#[test]
fn a_mean_of_listed_tiles_is_weighted_by_their_rows() {
    let points = points(3000);
    let lines =
        points.iter().map(|point| format!("{},{}\n", xyz(point, 5), point.2 as f64 / 100.0));
    let values = kept(
        &format!("tile,speed\n{}", lines.collect::<String>()),
        speed(Stat::Mean),
        Grid::XYZ.at(2),
    );
    let right = expected(&points, Stat::Mean, |point| xyz(point, 2));
    assert_same(&looked_up(&values.tally(Grid::XYZ.at(2)).unwrap(), &points), &right);
    assert_eq!(values.tally(Grid::XYZ.at(9)).unwrap().level, Grid::XYZ.at(5));
}

#[test]
fn kept_points_give_any_level_of_any_grid_and_h3_does_not_go_through_parents() {
    let points = points(2000);
    let values = kept(&table(&points), speed(Stat::Mean), Grid::XYZ.at(2));
    for level in Grid::all().flat_map(|grid| [grid.at(3), grid.at(1)]) {
        let id = |&(lon, lat, _): &Point| level.cell_at(LonLat::new(lon, lat).unwrap()).to_string();
        let right = expected(&points, Stat::Mean, id);
        assert_same(&looked_up(&values.tally(level).unwrap(), &points), &right);
        assert_same(&streamed(&table(&points), &speed(Stat::Mean), level.into()), &right);
    }
}

#[test]
fn too_many_points_to_keep_still_give_the_levels_that_they_can_exactly() {
    let points = points(6000);
    let values = kept(&table(&points), speed(Stat::Mean), Grid::XYZ.at(2));
    for z in [0, 2, 4] {
        assert!(values.has(Grid::XYZ.at(z)));
        let right = expected(&points, Stat::Mean, |point| xyz(point, z));
        assert_same(&looked_up(&values.tally(Grid::XYZ.at(z)).unwrap(), &points), &right);
    }
    assert!(!values.has(Grid::XYZ.at(5)) && !values.has(Grid::HERE.at(1)));
    assert!(kept(&table(&points), speed(Stat::Mean), Grid::XYZ.at(9)).has(Grid::XYZ.at(9)));
    let hexagons = kept(&table(&points), speed(Stat::Mean), Grid::H3.at(2));
    assert!(hexagons.has(Grid::H3.at(2)) && !hexagons.has(Grid::H3.at(1)));
}

#[test]
fn equal_values_share_a_rank() {
    let ranked = kept("2/0/0 5\n2/1/0 9\n2/2/0 5\n2/3/0 1\n", Question::default(), Grid::XYZ.at(2));
    let ranked = ranked.tally(Grid::XYZ.at(2)).unwrap();
    let rank = |id| Some(ranked.rank(ranked.entry(Grid::XYZ.parse(id).unwrap())?.value));
    let ranks = ["2/1/0", "2/0/0", "2/2/0", "2/3/0", "2/3/3", "1/0/0"].map(rank);
    assert_eq!(ranks, [Some(1), Some(2), Some(2), Some(4), None, None]);
    assert_eq!(ranked.top[0].cell(Grid::XYZ).to_string(), "2/1/0");
}

#[test]
fn a_cancelled_reading_stops() {
    let file = NamedTempFile::new().unwrap();
    std::fs::write(&file, "3/1/1 1\n".repeat(1_000_000)).unwrap();
    let (paths, options) = (vec![file.path().to_owned()], Options::new(Grid::XYZ));
    let files = ValueFiles { paths, options, question: Question::default() };
    let guard = ProgressGuard::default();
    let progress = std::sync::Arc::clone(&guard.0);
    drop(guard);
    assert!(files.read(Vec::new(), Grid::XYZ.at(3), &progress).is_err());
    assert!(matches!(progress.bytes(), Some([1..4_000_000, 8_000_000])));
}

fn labels(values: &[f64], classes: Classes) -> String {
    let scale = Scale::new(values, classes).unwrap();
    (0..scale.class_count()).map(|class| scale.label(class)).collect::<Vec<_>>().join("; ")
}

#[test]
fn classes_have_round_edges_and_are_logarithmic_for_skewed_counts() {
    use Classes::{Auto, Linear, Log, Quantile};
    let tailed = [&[1.0][..], &[1000.0; 30], &[40_000.0]].concat();
    let even: Vec<f64> = (3..=73).map(f64::from).collect();
    for (values, classes, right) in [
        (
            &[0.13, 0.31, 0.42][..],
            Auto,
            "0.1 to 0.15; 0.15 to 0.2; 0.2 to 0.25; 0.25 to 0.3; 0.3 to 0.35; 0.35 to 0.4; 0.4 to 0.45",
        ),
        (&[1.0, 2.0, 3.0], Auto, "1; 2; 3"),
        (&[7.5], Log, "7.5"),
        (
            &[1.0, 1.0, 2.0, 40.0],
            Auto,
            "1; 2; 3 to 5; 5 to 7; 7 to 10; 10 to 15; 15 to 20; 20 to 30; 30 to 50",
        ),
        (
            &[0.0, 1.0, 3.0, 70_000.0],
            Auto,
            "0; 1 to 10; 10 to 100; 100 to 1,000; 1,000 to 10,000; 10,000 to 100,000",
        ),
        (
            &[1.0, 2.0, 2500.0],
            Linear,
            "0 to 500; 500 to 1,000; 1,000 to 1,500; 1,500 to 2,000; 2,000 to 2,500; 2,500",
        ),
        (
            &[-4.0, 10.0, 90.0],
            Log,
            "Under 10; 10 to 15; 15 to 20; 20 to 30; 30 to 50; 50 to 70; 70 to 100",
        ),
        (
            &tailed,
            Auto,
            "Under 1,000; 1,000 to 2,000; 2,000 to 5,000; 5,000 to 10,000; 10,000 to 20,000; 20,000 to 50,000",
        ),
        (&even, Quantile, "3 to 13; 13 to 23; 23 to 33; 33 to 43; 43 to 53; 53 to 63; 63 to 74"),
    ] {
        assert_eq!(labels(values, classes), right);
    }
}

#[test]
fn every_value_lies_within_its_class_whatever_its_size() {
    let mut random = fastrand::Rng::with_seed(4);
    for round in 0..400 {
        let (size, offset) = (10_f64.powi(random.i32(-300..300)), [0.0, -0.5, 1e9][round % 3]);
        let size = if round % 2 == 0 { size } else { 10_f64.powi(random.i32(0..6)) };
        let value = |_| (random.f64().powi(1 + round as i32 % 7) + offset) * size;
        let mut values: Vec<f64> =
            (0..=round % 40).map(value).filter(|value| value.is_finite()).collect();
        values.iter_mut().filter(|_| round % 4 == 1).for_each(|value| *value = value.round());
        values.sort_by(f64::total_cmp);
        for classes in [Classes::Auto, Classes::Linear, Classes::Log, Classes::Quantile] {
            let Some(scale) = Scale::new(&values, classes) else { continue };
            let edges = scale.edges();
            assert!(
                (1..=9).contains(&scale.class_count()) && edges.is_sorted_by(|a, b| a < b),
                "{scale:?}"
            );
            for &value in &values {
                let class = scale.class_of(value);
                assert!((edges[class]..=edges[class + 1]).contains(&value), "{value}: {scale:?}");
                assert!((0.0..=1.0).contains(&scale.share(class, true)), "{scale:?}");
            }
            assert_eq!(scale.counts(&values).iter().sum::<usize>(), values.len());
        }
    }
}

#[test]
fn a_diverging_ramp_turns_at_zero() {
    let scale = Scale::new(&[-1.5, 0.5, 6.5], Classes::Linear).unwrap();
    let [below, above] = [-0.5, 0.5].map(|value| scale.share(scale.class_of(value), true));
    assert!(below < 0.5 && (below + above - 1.0).abs() < 1e-12);
    assert_eq!(scale.share(scale.class_of(6.5), true), 1.0);
}
