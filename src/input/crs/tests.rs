//! The suite holds many more systems against PROJ.

use super::datums::Entry;
use super::*;

#[test]
fn a_system_goes_by_any_of_its_names() {
    for name in [
        "EPSG:3857",
        " epsg:900913",
        "3857",
        "ESRI:102100",
        "urn:ogc:def:crs:EPSG::3857",
        "http://www.opengis.net/def/crs/EPSG/0/3857",
    ] {
        assert_eq!(name.parse(), Ok(Crs::WEB_MERCATOR), "{name}");
    }
    for (name, words) in [
        ("Swiss", "EPSG:3857"),
        ("EPSG:99999", "code is not known"),
        ("EPSG:4301", "3 m"),
        ("EPSG:4978", "axes"),
    ] {
        assert!(name.parse::<Crs>().unwrap_err().contains(words), "{name}");
    }
}

#[test]
fn every_line_of_the_table_of_datums_can_be_used() {
    assert!(Entry::all().count() > 300);
    assert!(Entry::all().all(|entry| entry.datum().is_some() == entry.has_shifts()));
}

#[test]
fn an_edge_keeps_the_course_that_it_has_on_the_map() {
    use crate::earth::{LonLat, mercator};

    let converter = Converter::of(Crs::WEB_MERCATOR).unwrap();
    let ends = [[-2e6, -5e6], [2e6, 5e6]].map(|own| [own, converter.to_degrees(own).unwrap()]);
    let mut path = vec![ends[0][1]];
    converter.fill_edge(ends[0], ends[1], &mut path).unwrap();
    path.push(ends[1][1]);
    for [from, to] in path.array_windows() {
        let middle = LonLat::new(from[0].midpoint(to[0]), from[1].midpoint(to[1])).unwrap();
        let [x_m, y_m] = mercator::to_metres(middle);
        assert!((2.5 * x_m - y_m).abs() / 2.5_f64.hypot(1.0) < 0.2, "{middle:?}");
    }
}

#[test]
fn a_position_far_beyond_any_map_is_refused() {
    for code in [27700, 32633, 3857] {
        let converter = Converter::of(Crs::from_code(code)).unwrap();
        for position in [[10.0, 1e12], [10.0, -1e100], [1e12, 10.0]] {
            assert!(converter.to_degrees(position).unwrap_err().contains("outside the map"));
        }
    }
}

#[test]
fn a_definition_with_an_unknown_old_datum_is_refused_unless_it_has_its_own_shift() {
    let wkt = |shift: &str| {
        format!(
            r#"GEOGCS["Mine",DATUM["D_Mine",SPHEROID["Bessel",6377397.155,299.1528128]{shift}],PRIMEM["Greenwich",0],UNIT["Degree",0.0174532925199433]]"#
        )
    };
    assert!(Converter::of_wkt(&wkt("")).unwrap_err().contains("\"Mine\""));
    let own = Converter::of_wkt(&wkt(",TOWGS84[674.374,15.056,405.346,0,0,0,0]")).unwrap();
    // PROJ puts the origin of the Swiss grid here.
    let [lon_deg, lat_deg] = own.to_degrees([7.439_583_333, 46.952_405_556]).unwrap();
    assert!((lon_deg - 7.438_633).hypot(lat_deg - 46.951_081) < 1e-5, "{lon_deg}, {lat_deg}");
    assert!(Converter::of_wkt(&"A[".repeat(100_000)).is_err());
}
