use super::*;
use crate::teach::arithmetic;
use crate::tiling::Scheme;

fn of_point(scheme: Scheme, level: u8, lon_deg: f64, lat_deg: f64) -> Working {
    Working::of_point(LonLat::new(lon_deg, lat_deg).unwrap(), scheme.lattice(level))
}

fn lines(working: &Working) -> impl Iterator<Item = &Line> {
    working.steps.iter().flat_map(|step| &step.lines)
}

fn sums(working: &Working) -> Vec<&str> {
    lines(working)
        .filter_map(|line| if let Line::Sum(span) = line { Some(span.text.as_str()) } else { None })
        .collect()
}

fn rules(working: &Working) -> String {
    lines(working)
        .filter_map(|line| if let Line::Rule(rule) = line { Some(rule.as_str()) } else { None })
        .collect()
}

fn table(working: &Working) -> &BitTable {
    lines(working)
        .find_map(|line| if let Line::Bits(table) = line { Some(table) } else { None })
        .unwrap()
}

fn text(line: &[InkedText]) -> String {
    line.iter().map(|span| span.text.as_str()).collect()
}

/// Redoes every sum. Only those that state a single value, such as `rows = 4`, may be skipped.
fn check_sums(working: &Working) {
    for sum in sums(working) {
        let is_statement = sum.matches(" = ").count() == 1 && sum.starts_with(char::is_alphabetic);
        let has_no_formula = sum.contains('∞') || sum.contains("the latitude with");
        let is_number = sum.parse::<i64>().is_ok();
        let is_tile = sum.starts_with("z/x/y") || sum.starts_with("tms");
        assert!(
            is_tile || has_no_formula || arithmetic::check(sum) || is_statement || is_number,
            "{sum}"
        );
    }
}

#[test]
fn berlin_is_worked_to_its_published_ids() {
    let here = of_point(Scheme::HERE, 14, 13.36937, 52.52507);
    for expected in [
        "side = 360° / 16384 = 0.02197265625°",
        "13.36937° + 180° = 193.36937°",
        "x = floor(8800.454) = 8800",
        "y = 6486 = 01100101010110₂",
        "here = 112201203120220₄ = 377894440",
    ] {
        assert!(sums(&here).contains(&expected), "{expected} is not in {:#?}", sums(&here));
    }
    assert_eq!(rules(&here), "");
    for (scheme, level, answer) in [
        (Scheme::XYZ, 14, "14/8800/5372"),
        (Scheme::TMS, 14, "14/8800/11011"),
        (Scheme::EPSG3395, 14, "14/8800/5386"),
        (Scheme::NDS, 13, "545666600"),
    ] {
        let working = of_point(scheme, level, 13.36937, 52.52507);
        assert!(sums(&working).iter().any(|sum| sum.ends_with(answer)), "{scheme}");
    }
}

#[test]
fn every_sum_holds_in_both_directions_and_ends_at_the_library_answer() {
    let mut random = fastrand::Rng::with_seed(6);
    for _ in 0..600 {
        let scheme = *random.choice(Scheme::ALL).unwrap();
        let lattice = scheme.lattice(random.u8(..=scheme.max_level()));
        let mut point = LonLat::wrapped(random.f64() * 360.0 - 180.0, random.f64() * 176.0 - 88.0);
        if random.bool() {
            let corner = lattice.bounds(lattice.cell_at(point));
            let nudge = random.choice([f64::next_up, f64::next_down, f64::from]).unwrap();
            point = LonLat::wrapped(nudge(corner.west), nudge(corner.south));
        }
        let tile = scheme.tile_at(point, lattice.level()).unwrap();
        let forward = Working::of_point(point, lattice);
        check_sums(&forward);
        assert!(sums(&forward).contains(&format!("z/x/y = {tile}").as_str()));
        for &key in scheme.id_keys() {
            check_sums(&Working::of_id(tile, key));
        }
    }
}

#[test]
fn each_edge_rule_is_named() {
    for (scheme, level, lon_deg, lat_deg, rule) in [
        (Scheme::HERE, 3, 180.0, 10.0, "wraps to -180°"),
        (Scheme::NDS, 3, 180.0, 10.0, "wraps to -180°"),
        (Scheme::XYZ, 3, 180.0, 10.0, "last column"),
        (Scheme::XYZ, 5, 11.25, 10.0, "owns its west edge"),
        (Scheme::XYZ, 5, 10.0, 0.0, "owns its north edge"),
        (Scheme::TMS, 5, 10.0, 0.0, "owns its north edge"),
        (Scheme::HERE, 5, 10.0, 0.0, "owns its south edge"),
        (Scheme::HERE, 5, 10.0, 90.0, "the northernmost row owns it"),
        (Scheme::CRS84, 5, 10.0, -90.0, "the southernmost row owns it"),
        (Scheme::XYZ, 5, 10.0, 90.0, "polar cap"),
        (Scheme::EPSG3395, 5, 10.0, -86.0, "±85.08405905°"),
        (Scheme::XYZ, 8, -11.250000000000002, 6.816667036613423, "within rounding"),
        (Scheme::NDS, 0, 10.0, -10.0, "single row"),
    ] {
        let working = of_point(scheme, level, lon_deg, lat_deg);
        assert!(rules(&working).contains(rule), "{rule:?} is not in {working:#?}");
        check_sums(&working);
    }
}

#[test]
fn the_table_colours_the_bits_of_each_axis_and_wraps() {
    let san_francisco = of_point(Scheme::HERE, 5, -122.42, 37.77);
    let rows = table(&san_francisco).lines(80);
    assert_eq!(
        rows.iter().map(|row| text(row)).collect::<Vec<_>>(),
        [
            "y      0  1  0  1  1 ",
            "x       0  0  1  0  1",
            "pair   00 10 01 10 11",
            "digit   0  2  1  2  3"
        ]
    );
    let inked = |ink| {
        rows[2]
            .iter()
            .filter(|span| span.ink == ink)
            .map(|span| span.text.as_str())
            .collect::<String>()
    };
    assert_eq!([inked(Ink::X), inked(Ink::Y)], ["00101", "01011"]);

    let deep = table(&of_point(Scheme::HERE, 30, 1.0, 1.0)).lines(40);
    assert!(deep.iter().all(|row| text(row).len() <= 40));
    assert_eq!(deep.len(), 3 * 4 + 2);
}

#[test]
fn a_virtual_tile_is_decoded_and_called_virtual() {
    let tile = Tile::from_id(Scheme::HERE, IdKey::Here, "6").unwrap();
    let working = Working::of_id(tile, IdKey::Here);
    assert!(sums(&working).contains(&"north = 2 × 180° − 90° = 270°"));
    assert!(
        lines(&working).any(|line| matches!(line, Line::Note(note) if note.contains("virtual")))
    );
}

#[test]
fn berlin_is_worked_to_its_cell_in_each_grid() {
    let berlin = LonLat::new(13.36937, 52.52507).unwrap();
    for (level, expected) in [
        (Grid::H3.at(9), ["h3 = 891f1d48813ffff", "base cell = 0001111₂ = 15"]),
        (Grid::S2.at(13), ["s2 = 47a851bc", "id = 47a851bc00000000₁₆"]),
        (Grid::GEOHASH.at(7), ["geohash = u33db1z", "0: lon 13.36937 < 90"]),
    ] {
        let working = Working::of_point(berlin, level);
        assert!(expected.iter().all(|sum| sums(&working).contains(sum)), "{working:#?}");
    }
}

#[test]
fn every_sum_comparison_and_hilbert_digit_of_a_cell_holds() {
    let (mut random, mut checked) = (fastrand::Rng::with_seed(7), [0; 3]);
    for _ in 0..300 {
        let grid = random.choice(Grid::OF_CELLS).unwrap();
        let level = grid.at(random.u8(grid.levels()));
        let point = LonLat::wrapped(random.f64() * 360.0 - 180.0, random.f64() * 180.0 - 90.0);
        let both =
            [Working::of_point(point, level), Working::of_id(level.cell_at(point), IdKey::Zxy)];
        // Where a border rule is needed for a random point, the sums have led elsewhere.
        assert!(!grid.nests() || !rules(&both[0]).contains("border") || level.level() > 27);
        for sum in both.iter().flat_map(sums) {
            let number = |text: &str| text.parse::<f64>().unwrap();
            match sum.split(' ').collect::<Vec<_>>()[..] {
                [bit @ ("0:" | "1:"), "lon" | "lat", value, _, cut] => {
                    assert_eq!(bit == "1:", number(value) >= number(cut), "{sum}");
                    checked[0] += 1;
                }
                [quarter, "in", ref order @ .., "digit", digit] => {
                    assert!(order[number(digit) as usize].starts_with(quarter), "{sum}");
                    checked[1] += 1;
                }
                _ => checked[2] += usize::from(arithmetic::check(sum)),
            }
        }
    }
    assert!(checked.iter().all(|&count| count > 1000), "{checked:?}");
}
