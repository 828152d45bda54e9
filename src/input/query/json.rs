//! The forms that put longitude first: `[lon, lat]`, `[x, y, z]` and WKT's `POINT (lon lat)`.

use super::{Parsed, Reading, Refusal, coordinates, quoted};
use crate::tiling::{IdKey, Scheme, Tile};

pub fn read(text: &str, scheme: Scheme) -> Option<Parsed> {
    if let Some(inner) = text.strip_prefix('[') {
        return Some(
            match inner.strip_suffix(']').and_then(|inner| numbers(inner, ',')).as_deref() {
                Some(&[x, y, z]) if [x, y, z].iter().all(|number| number.fract() == 0.0) => {
                    Tile::from_signed(scheme, z as i64, x as i64, y as i64)
                        .map(|tile| Reading::Tile(tile, IdKey::Zxy))
                        .map_err(Refusal::from)
                }
                // A third number beside fractions is a GeoJSON position's height.
                Some(&[lon_deg, lat_deg]) => coordinates::point(lat_deg, lon_deg),
                Some(&[lon_deg, lat_deg, _])
                    if lon_deg.fract() != 0.0 || lat_deg.fract() != 0.0 =>
                {
                    coordinates::point(lat_deg, lon_deg)
                }
                _ => Err(Refusal::new(format!(
                    "{} is neither [longitude, latitude] nor [x, y, z] in whole numbers",
                    quoted(text)
                ))),
            },
        );
    }
    let lower = text.to_ascii_lowercase();
    let inner = lower.strip_prefix("point")?.trim_start().strip_prefix('(')?.strip_suffix(')')?;
    match numbers(inner.trim(), ' ')?[..] {
        [lon_deg, lat_deg] => Some(coordinates::point(lat_deg, lon_deg)),
        _ => None,
    }
}

fn numbers(list: &str, separator: char) -> Option<Vec<f64>> {
    list.split(separator).map(|number| number.trim().parse().ok()).collect()
}
