//! Seeded properties: every format agrees with the others, and no damage makes a reader panic.

use fastrand::Rng;

use super::formats::{shapefile, square, zip};
use super::*;

/// One polygon with a hole, in each format.
fn spellings(rings: &[[[f64; 2]; 5]; 2]) -> Vec<Vec<u8>> {
    let text = |within: &str, between: &str| {
        rings.map(|ring| ring.map(|[x, y]| format!("{x}{within}{y}")).join(between))
    };
    let [outer, hole] = text(" ", ", ");
    let wkt = format!("POLYGON (({outer}), ({hole}))");
    let [outer, hole] = text(",", " ")
        .map(|ring| format!("<LinearRing><coordinates>{ring}</coordinates></LinearRing>"));
    let kml = format!(
        "<kml><Polygon><outerBoundaryIs>{outer}</outerBoundaryIs><innerBoundaryIs>{hole}</innerBoundaryIs></Polygon></kml>"
    );
    let [outer, hole] = text(" ", "\n ");
    let poly = format!("a\n1\n {outer}\nEND\n!2\n {hole}\nEND\nEND\n");
    let mut wkb = vec![0, 0, 0, 0, 3, 0, 0, 0, 2];
    for ring in rings {
        wkb.extend(
            5_u32
                .to_be_bytes()
                .into_iter()
                .chain(ring.as_flattened().iter().flat_map(|number| number.to_be_bytes())),
        );
    }
    let hex: String = wkb.iter().map(|byte| format!("{byte:02X}")).collect();
    let json = format!(
        "{{\"features\": [{{\"geometry\": {{\"type\": \"Polygon\", \"coordinates\": {rings:?}}}}}]}}"
    );
    let [main, index] = shapefile(&[&[&rings[0], &rings[1]]], 0);
    let packed = zip(&[("a.shp", &main), ("a.shx", &index)]);
    let texts = [format!("id;wkt\n1;{wkt}\n"), wkt, kml, poly, format!("id,geom\n1,{hex}\n"), json];
    texts.into_iter().map(String::into_bytes).chain([wkb, main, packed]).collect()
}

fn random_rings(random: &mut Rng) -> [[[f64; 2]; 5]; 2] {
    let (west, south, side) = (
        random.f64() * 340.0 - 180.0,
        random.f64() * 160.0 - 90.0,
        1e-6 + random.f64().powi(9) * 20.0,
    );
    let mut hole = square(west + side / 4.0, south + side / 4.0, side / 2.0);
    hole.reverse();
    [square(west, south, side), hole]
}

#[test]
fn every_format_gives_the_same_polygon_bit_for_bit() {
    let mut random = Rng::with_seed(12);
    for _ in 0..40 {
        let rings = random_rings(&mut random);
        for bytes in spellings(&rings) {
            let reading = read(&bytes, &Options::new(Scheme::XYZ)).unwrap();
            assert_eq!(
                reading.geometry.polygons,
                [rings.map(|ring| path(&ring))],
                "{}",
                String::from_utf8_lossy(&bytes)
            );
        }
    }
}

#[test]
fn a_file_that_is_cut_anywhere_is_refused_in_one_line() {
    // A table that is cut at its header, or at the end of a row, is a shorter table.
    for bytes in spellings(&random_rings(&mut Rng::with_seed(1)))
        .into_iter()
        .filter(|bytes| !bytes.starts_with(b"id"))
    {
        for length in 8..bytes.len() - 1 {
            let outcome = read(&bytes[..length], &Options::new(Scheme::XYZ));
            let message =
                outcome.expect_err(&String::from_utf8_lossy(&bytes[..length])).to_string();
            assert!(!message.contains('\n') && message.len() < 400, "{message}");
        }
    }
}

#[test]
fn damage_to_any_format_gives_a_result_or_an_error_and_never_a_panic() {
    let mut random = Rng::with_seed(7);
    let samples = spellings(&random_rings(&mut random));
    let mut read_count = 0;
    for _ in 0..4000 {
        let mut bytes = random.choice(&samples).unwrap().clone();
        for _ in 0..random.usize(1..4) {
            let (at, any) = (random.usize(..bytes.len()), random.u8(..));
            bytes[at] = random.choice([0, 0x7f, 0xff, b'"', b',', any]).unwrap();
        }
        let mut options = Options::new(Scheme::XYZ);
        options.hints.skips_bad_rows = random.bool();
        read_count += usize::from(read(&bytes, &options).is_ok());
    }
    assert!((400..3600).contains(&read_count), "{read_count} were read");
}
