//! The facts as labelled rows, for people.

use super::Facts;
use crate::earth::LonLat;
use crate::grid::{Cell, Outline};
use crate::imagery::basemap;
use crate::input::query::{Reading, cell_query};
use crate::places;
use crate::support::units;
use crate::tiling::IdKey;

/// One fact.
pub struct Row {
    pub label: String,
    /// Rounded and with its unit, where that helps.
    pub shown: String,
    /// With every digit and no unit, for pasting into a program.
    pub exact: String,
}

impl Row {
    fn plain(label: impl Into<String>, value: String) -> Self {
        Self { label: label.into(), shown: value.clone(), exact: value }
    }

    fn measure(label: &str, value: f64, with_unit: fn(f64) -> String) -> Self {
        Self { label: label.to_owned(), shown: with_unit(value), exact: value.to_string() }
    }
}

impl Facts {
    /// The place or the point that was asked for.
    pub fn query_rows(&self) -> Vec<Row> {
        let place = self.reading.filter(|reading| matches!(reading, Reading::Place(_)));
        let point = self.reading.and_then(Reading::point).map(Reading::Point);
        [("Place", place), ("Point (lat, lon)", point)]
            .into_iter()
            .filter_map(|(label, reading)| Some(Row::plain(label, reading?.query())))
            .collect()
    }

    /// Where the point is, or else the tile's centre. A virtual tile is nowhere.
    pub fn place_rows(&self) -> Vec<Row> {
        let Some(spot) = self.spot() else { return Vec::new() };
        let ground = if basemap::is_on_land(spot) { "on land" } else { "on water" };
        let nearby = places::near(spot).filter(|_| basemap::has_whole_coast());
        Vec::from_iter(nearby.map(|nearby| Row::plain("Near", format!("{nearby} ({ground})"))))
    }

    /// Every id, then those of the same tile in other schemes.
    pub fn id_rows(&self) -> Vec<Row> {
        let mut rows: Vec<Row> =
            self.cell.ids().into_iter().map(|(name, id)| Row::plain(name, id)).collect();
        let own_keys = self.cell.grid().id_keys();
        for twin in self.twins() {
            let packed = [IdKey::Here, IdKey::Nds].into_iter().find_map(|key| twin.id(key));
            let name = twin.scheme().name();
            if !own_keys.iter().any(|key| key.name() == name) {
                rows.push(Row::plain(format!("as {name}"), packed.unwrap_or(twin.to_string())));
            }
        }
        rows
    }

    /// The id of the same spot in other grids, at a like size.
    pub fn counterpart_rows(&self) -> Vec<Row> {
        let row = |other: Cell| Row {
            label: other.grid_level().to_string(),
            shown: other.to_string(),
            exact: cell_query(other),
        };
        self.counterparts().map(row).collect()
    }

    /// The corners, unless they are those of the bounds.
    pub fn corner_rows(&self) -> Vec<Row> {
        let Outline::Arcs(corners) = self.cell.outline() else { return Vec::new() };
        let numbered = (1..).zip(corners);
        numbered
            .map(|(number, corner)| self.point_row(format!("Corner {number}"), corner))
            .collect()
    }

    fn point_row(&self, label: String, point: LonLat) -> Row {
        // Enough decimals to tell it from a hundredth of the cell away.
        let bounds = self.cell.bounds();
        let side_deg = match self.cell.tile() {
            Some(_) => bounds.width_deg(),
            None => bounds.north - bounds.south,
        };
        let decimals = (2.0 - side_deg.log10()).ceil().clamp(2.0, 12.0) as usize;
        Row {
            shown: format!("{:.decimals$}, {:.decimals$}", point.lat_deg(), point.lon_deg()),
            ..Row::plain(label, Reading::Point(point).query())
        }
    }

    /// The edges and the centre in degrees.
    pub fn degree_rows(&self) -> Vec<Row> {
        let edges =
            ["West", "South", "East", "North"].into_iter().zip(self.cell.bounds().to_array());
        let mut rows: Vec<Row> = edges
            .map(|(label, edge)| Row::measure(label, edge, |edge| format!("{edge}°")))
            .collect();
        rows.extend(self.cell.center().map(|at| self.point_row("Centre (lat, lon)".into(), at)));
        rows
    }

    /// The name of the Mercator projection, and the edges in its metres.
    pub fn metre_rows(&self) -> Option<(&'static str, Vec<Row>)> {
        let (crs, edges_m) = self.bounds_m()?;
        let edges = ["Min x", "Min y", "Max x", "Max y"].into_iter().zip(edges_m);
        let rows =
            edges.map(|(label, edge)| Row::measure(label, edge, |edge| format!("{edge:.3} m")));
        Some((crs, rows.collect()))
    }

    /// The size on the ground. A virtual tile has none.
    pub fn size_rows(&self) -> Vec<Row> {
        let Some(tile) = self.cell.tile() else {
            return vec![Row::measure("Area", self.cell.area_m2(), units::area)];
        };
        if tile.is_virtual() {
            return Vec::new();
        }
        vec![
            Row::measure("Width", tile.width_m(), units::length),
            Row::measure("Height", tile.height_m(), units::length),
            Row::measure("Area", tile.area_m2(), units::area),
            Row::measure("Per pixel", tile.metres_per_pixel(), units::length),
        ]
    }

    pub fn link_rows(&self) -> Vec<Row> {
        let rows = self.links().map(|link| {
            let nearness = if link.is_exact { "" } else { " at centre" };
            Row::plain(format!("{}{nearness}", link.server.title), link.url)
        });
        rows.collect()
    }
}
