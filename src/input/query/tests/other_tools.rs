//! Positions, links and tile requests as other tools spell them.

use super::*;

#[test]
fn each_kind_of_service_has_its_own_order_of_numbers() {
    let texts = [
        "https://a.test/arcgis/rest/services/A/MapServer/WMTS/tile/1.0.0/A/default/default028mm/12/1430/656",
        "https://a.test/geoserver/gwc/service/wmts/rest/roads/line/EPSG:900913/EPSG:900913:12/1430/656?format=image/png",
        "https://a.test/wmts/epsg3857/best/A/default/2024-01-01/GoogleMapsCompatible_Level12/12/1430/656.jpg",
        "https://a.test/gwc/service/wmts?layer=a&tilematrixset=EPSG%3A900913&Request=GetTile&TileMatrix=EPSG%3A900913%3A12&TileCol=656&TileRow=1430",
        "https://a.test/geoserver/gwc/service/tms/1.0.0/roads@EPSG%3A900913@png/12/656/2665.png",
        "https://a.test/geoserver/gwc/service/tms/1.0.0/roads@EPSG%3A900913@png/12/656/1430.png?flipY=true",
        "https://a.test/tms/1.0.0/roads/12/656/2665.png",
        "https://wmts.geo.admin.ch/1.0.0/ch.swisstopo.pixelkarte-farbe/default/current/3857/12/656/1430.jpeg",
        "https://mt1.google.com/vt/lyrs=m&x=656&y=1430&z=12",
        "https://ecn.t3.tiles.virtualearth.net/tiles/a021230030220.jpeg?g=1",
        "D:\\cache\\_alllayers\\L12\\R00000596\\C00000290.png",
        "Mapnik/12/656/1430.png.tile",
    ];
    assert_tile(&texts, Scheme::XYZ, "xyz 12/656/1430");
    assert_tile(&texts[1..5], Scheme::HERE, "xyz 12/656/1430");
    let in_degrees = [
        "https://a.test/wmts?TILEMATRIXSET=EPSG:4326&TILEMATRIX=EPSG:4326:3&TILEROW=1&TILECOL=12",
        "https://a.test/gwc/service/tms/1.0.0/roads@EPSG:4326@png/3/12/6.png",
    ];
    assert_tile(&in_degrees, Scheme::XYZ, "crs84 3/12/1");
    assert_tile(
        &["https://core-renderer-tiles.maps.yandex.net/tiles?l=map&x=5&y=2&z=3"],
        Scheme::XYZ,
        "epsg3395 3/5/2",
    );
}

#[test]
fn a_request_that_does_not_show_its_order_offers_both_and_one_in_another_grid_is_refused() {
    assert_eq!(
        offers("https://a.test/wmts/osm/webmercator/12/656/1430.png", Scheme::XYZ),
        ["xyz:12/1430/656", "xyz:12/656/1430"]
    );
    assert_eq!(
        offers("https://a.test/tms/12/656/1430.png", Scheme::XYZ),
        ["xyz:12/656/1430", "xyz:12/656/2665"]
    );
    for url in [
        "https://a.test/wmts?TileMatrixSet=EPSG:2056&TileMatrix=20&TileRow=5&TileCol=8",
        "https://wmts.geo.admin.ch/1.0.0/a/default/current/2056/20/8/5.jpeg",
    ] {
        assert!(parse(url, Scheme::XYZ).unwrap_err().problem.contains("2056"), "{url}");
    }
}

#[test]
fn a_link_means_its_pin_and_otherwise_the_middle_of_its_view() {
    let links = [
        "https://www.google.com/maps/place/X/@48.86,2.28,14z/data=!3d1.5!4d1.5!8m2!3d48.8583!4d2.2945!16s",
        "https://www.google.com/maps/search/?api=1&query=48.8583%2C2.2945",
        "https://www.google.com/maps/search/48.8583,+2.2945/@48.8,2.2,9z",
        "maps.google.com/?q=48.8583%2C2.2945&ll=48.1,2.1",
        "https://www.openstreetmap.org/?mlat=48.8583&mlon=2.2945#map=5/47.1/3.1",
        "https://www.openstreetmap.org/?lat=48.8583&lon=2.2945&zoom=12",
        "https://maps.apple.com/?ll=48.8583,2.2945&q=Tower",
        "https://www.bing.com/maps?cp=48.8583%7E2.2945&lvl=16.0",
        "https://www.waze.com/live-map/directions?to=ll.48.8583%2C2.2945",
        "https://wego.here.com/?map=48.8583,2.2945,16,normal",
        "https://yandex.com/maps/?ll=2.1%2C48.1&pt=2.2945,48.8583&z=16",
        "https://mapy.cz/zakladni?x=2.2945&y=48.8583&z=16",
        "https://geohack.toolforge.org/geohack.php?pagename=A&params=48.8583_N_2.2945_E_type:landmark",
    ];
    assert_point(&links, 48.8583, 2.2945);
}

#[test]
fn coordinates_read_as_wikipedias_editions_write_them() {
    let (lat_deg, lon_deg) =
        (48.0 + 51.0 / 60.0 + 30.0 / 3600.0, 2.0 + 17.0 / 60.0 + 40.0 / 3600.0);
    let east = [
        "Coordinates: 48°51′30″N 2°17′40″E",
        "48° 51′ 30″ nord, 2° 17′ 40″ est",
        "48° 51′ 30″ NB, 2° 17′ 40″ OL",
        "48° 51' 30\" N 2° 17' 40\" L",
        "48°51′30″N 2°17′40″Ö",
        "48°51′30″ с. ш. 2°17′40″ в. д.",
        "48°51′30″ пн. ш. 2°17′40″ сх. д.",
        "48°51′30″ s. š., 2°17′40″ v. d.",
        "48°51′30″K 2°17′40″D",
        "48°51′30″B 2°17′40″Đ",
        "北緯48度51分30秒 東経2度17分40秒",
        "북위 48° 51′ 30″ 동경 2° 17′ 40″",
    ];
    assert_point(&east, lat_deg, lon_deg);
    let south_west = [
        "48° 51′ 30″ sud, 2° 17′ 40″ ouest",
        "48°51′30″ ю. ш. 2°17′40″ з. д.",
        "南纬48°51′30″ 西经2°17′40″",
        "48°51′30″N 2°17′40″T",
    ];
    assert_point(&south_west, -lat_deg, -lon_deg);
    assert_point(
        &["48°51′30″N 2°17′40″O\u{feff} / \u{feff}48.8583°N 2.2945°O / 48.8583; -2.2945"],
        48.8583,
        -2.2945,
    );
    assert_eq!(offers("48° 30′ N, 2° 15′ O", Scheme::XYZ), ["48.5, 2.25", "48.5, -2.25"]);
}
