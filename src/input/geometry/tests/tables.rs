//! What tables, lists and logs leave unsaid, or say in an odd place.

use super::*;

fn denver() -> Geometry {
    Geometry { points: path(&[[-104.99, 39.74]]), ..Geometry::default() }
}

fn tiles(addresses: &[[u32; 3]]) -> Geometry {
    let bounds = |&[z, x, y]: &[u32; 3]| Tile::new(Scheme::XYZ, z as u8, x, y).unwrap().bounds();
    Geometry { boxes: addresses.iter().map(bounds).collect(), ..Geometry::default() }
}

#[test]
fn a_hemisphere_counts_wherever_it_is_stated() {
    for text in [
        "INDEX,LATITUDE,N/S,LONGITUDE,E/W\n1,39.74,N,104.99,W\n",
        "NS,lat,EW,lon\nn,39.74,w,104.99\n",
        "lat,,lon,\n39.74,North,104.99,West\n",
        "GPSLatitude,GPSLongitude,GPSLatitudeRef,GPSLongitudeRef\n39.74,104.99,N,W\n",
        "lat_deg;lat_dir;lon_deg;lon_dir\n39,74;N;104,99;W\n",
        "lat,lon,name,hemisphere\n39.74,104.99,a,NW\n",
        "lat,lon,lon_hem\n39.74,-104.99,W\n",
        "Latitude (°N),Longitude (°W)\n39.74,104.99\n",
        "North latitude,West longitude\n39.74,104.99\n",
        "lat_n,lon_w\n39.74,104.99\n",
        "lat,Longitude (W)\n39.74N,104.99W\n",
        // None of these states one.
        "lat,lon,direction\n39.74,-104.99,E\n",
        "lat,Longitude (W is negative)\n39.74,-104.99\n",
        "Latitude (N/S),Longitude (E/W)\n39.74,-104.99\n",
    ] {
        assert_eq!(geometry(text), denver(), "{text}");
    }
    let sydney = geometry("Lat (deg S),Lon (deg E)\n33.9,151.2\n-1.5,103.5\n").points;
    assert_eq!(sydney, path(&[[151.2, -33.9], [103.5, 1.5]]));
    let chosen = |text, columns: [&str; 2]| {
        read_with(text, |options| options.hints.columns = columns.map(String::from).into())
            .unwrap()
            .geometry
    };
    assert_eq!(chosen("39.74,N,104.99,W\n", ["3", "1"]), denver());
    assert_eq!(
        chosen("west,south,east,north\n13.5,52.5,14,53\n", ["west", "south"]).points,
        path(&[[13.5, 52.5]])
    );
    assert_eq!(warned("lat,lon (W)\n39.74,-104.99\n", &["line 2", "negative"]), denver());
    refused("lat,N/S,lon,E/W\n39.74,N,-104.99,E\n", &["line 2", "contradicts"]);
    refused("lat,N/S,lon,E/W\n1,N,2,W\n1,N,2,\n", &["line 3", "hemisphere", "missing"]);
    refused("lat,N/S,lon,E/W\n48.1,N,11.5,O\n", &["line 2", "\"O\""]);
    refused("lat,N/S,lon,E/W\n3944.4,N,10459.4,W\n", &["line 2", "NMEA"]);
}

#[test]
fn shapes_win_over_the_points_beside_them_and_are_found_under_any_name() {
    let triangle = geometry("POLYGON ((0 0, 9 0, 0 9))");
    let text = "name,lat,lon,outline\na,3,3,\"POLYGON ((0 0, 9 0, 0 9))\"\n";
    assert_eq!(warned(text, &["\"outline\"", "--columns \"lon,lat\""]), triangle);
    let mixed = warned(&format!("{text}b,39.74,-104.99,\n"), &["--columns"]);
    assert_eq!((mixed.points, mixed.polygons), (denver().points, triangle.polygons.clone()));
    assert_eq!(geometry("lat,lon,geom\n39.74,-104.99,POINT (500000 4400000)\n"), denver());
    for text in [
        "id,footprint\n1,\"POLYGON ((0 0, 9 0, 0 9))\"\n",
        "7\tSRID=4326;POLYGON((0 0,9 0,0 9))\n",
        "id,.geo\n1,\"{\"\"type\"\":\"\"Polygon\"\",\"\"coordinates\"\":[[[0,0],[9,0],[0,9]]]}\"\n",
    ] {
        assert_eq!(geometry(text), triangle, "{text}");
    }
}

#[test]
fn stray_quotes_that_hide_rows_get_a_warning_and_a_cell_of_several_lines_does_not() {
    let hidden = warned(
        "lat,lon,name\n1,2,a\n3,4,\"b\n5,6,c\n7,8,d\"\n9,9,e\n",
        &["line 3", "quote", "2 lines"],
    );
    assert_eq!(hidden.points.len(), 3);
    warned("name,lat,lon\n\"a,1,2\nb\",3,4\n", &["line 2", "quote"]);
    warned("\"12/1/1\n12/1/2\n12/1/3\"\n", &["line 1", "quote"]);
    for text in
        ["lat,lon,note\n1,2,\"one, two,\nthree, four, five\"\n", "note,lat,lon\n\"one\ntwo\",1,2\n"]
    {
        assert_eq!(geometry(text).points, path(&[[2.0, 1.0]]), "{text}");
    }
}

#[test]
fn a_last_row_of_totals_is_doubted_unless_others_have_its_name() {
    warned("name,lat,lon\na,1,2\nb,3,4\nTotal,4,6\n,,\n", &["line 4", "totals"]);
    geometry("brand,lat,lon\nTotal,1,2\nShell,3,4\nTotal,4,6\n");
}

#[test]
fn comments_are_skipped_in_every_kind_of_text() {
    for text in [
        "name,lat,lon\n#Paris,48.87,2.35\nDenver,39.74,-104.99\n",
        "# 2024\n# x,y\nlat,lon\n# 12,\"wide\n39.74,-104.99\n",
        "# lon lat\n-104.99 39.74\n",
        "#,lat,lon\n1,39.74,-104.99\n",
        "name,lat,lon\n#N/A,39.74,-104.99\n",
        "# from PostGIS\nPOINT (-104.99 39.74)\n# POINT (1 2)\n",
        "// the office\n{\"type\": \"Point\", \"coordinates\": [-104.99, 39.74]}",
        "Here it is:\n\n```json\n{\"type\": \"Point\", \"coordinates\": [-104.99, 39.74]}\n```\n",
        "```csv\nlat,lon\n39.74,-104.99\n```\n",
        "\"[-104.99, 39.74]\" \r\n",
    ] {
        assert_eq!(geometry(text), denver(), "{text}");
    }
    assert_eq!(geometry("# z12\n12/2200/1343\n# 12/0/0\n"), tiles(&[[12, 2200, 1343]]));
    refused("```\n{\"type\": \"Point\",\n\"coordinates\": [1, 91]}\n```", &["line 3", "91"]);
}

#[test]
fn tiles_are_found_beside_counts_and_within_logs() {
    let expected = tiles(&[[12, 2200, 1343], [12, 2201, 1343]]);
    let entry = |path: &str| {
        format!(
            "::1 - - [12/03/2024:10:15:00 +0000] \"GET {path} HTTP/1.1\" 200 81 \"https://a.test/3/2/1.png\" \"curl/8\"\n"
        )
    };
    let log = entry("/t/12/2200/1343.png") + &entry("/t/12/2201/1343.png?v=2");
    for text in [
        "12/2200/1343 57\n12/2201/1343 12\n",
        "     57 12/2200/1343\n    112 12/2201/1343\n",
        "day;url;hits\n12/03/2024;https://a.test/12/2200/1343.png;5\n12/03/2024;https://a.test/12/2201/1343.png;7\n",
        "z x y\n1.2e+01 2.2e+03 1.343e+03\n1.2e+01 2.201e+03 1.343e+03\n",
        "z,x,y\n12.0,2200.0,1343.0\n12.0,2201.0,1343.0\n",
        "[2024-03-12 10:15] made 12/2200/1343 in 5 ms\n[2024-03-12 10:16] made tile 12/2201/1343.\n",
        "{\"uri\":\"/12/2200/1343.png\",\"referer\":\"/3/2/1.png\"}\n{\"request\":\"GET /12/2201/1343.png HTTP/2\"}\n",
        &log,
    ] {
        assert_eq!(geometry(text), expected, "{text}");
    }
    let with_pages = entry("/") + &log + &entry("/favicon.ico");
    assert_eq!(warned(&with_pages, &["line 1", "no single tile", "1 more"]), expected);
    refused("12/03/2024,52.5,13.5\n", &["unclear"]);
}

#[test]
fn ids_that_a_spreadsheet_has_spoilt_are_said_to_be() {
    warned("quadkey\n23101030\n120210233\n", &["line 2", "leading zeros", "023101030"]);
    warned("quadkey\n1200\n2100\n3100\n231\n", &["line 5", "0231"]);
    // A whole list, and a compact cover of a part of Europe.
    geometry("quadkey\n023101030\n12021023\n");
    geometry("120210\n1202110\n1202112\n12021130\n");
    refused("quadbin\n5.20957E+18\n", &["line 2", "rounded", "as text"]);
}

#[test]
fn a_position_at_0_0_among_distant_ones_is_doubted_and_can_be_left_out() {
    let track = "<gpx><trk><trkseg>\n<trkpt lat='55.95' lon='-3.19'/>\n<trkpt lat='0' lon='0'/>\n\
        <trkpt lat='55.96' lon='-3.18'/></trkseg></trk></gpx>";
    let line = "{\"type\": \"LineString\", \"coordinates\": [\n\n[0, 0],\n[-3.19, 55.95], [-3.18, 55.96]]}";
    let points = "lat,lon\n55.95,-3.19\n0,0\n55.96,-3.18\n";
    for text in [track, line, points] {
        let all = |geometry: Geometry| [geometry.points, geometry.lines.concat()].concat();
        assert_eq!(all(warned(text, &["line 3", "0, 0", "--skip-bad-rows"])).len(), 3);
        let reading = read_with(text, |options| options.hints.skips_bad_rows = true).unwrap();
        assert!(reading.warnings[0].starts_with("line 3: skipped"), "{:?}", reading.warnings);
        assert_eq!(all(reading.geometry), path(&[[-3.19, 55.95], [-3.18, 55.96]]));
    }
    for text in [
        "LINESTRING (-0.2 0.1, 0 0, 0.2 0.1)",
        "LINESTRING (0 0, 40.5 5, 30 50)",
        "lat,lon\n0,0\n0,2.5\n2.5,0\n",
    ] {
        geometry(text);
    }
}
