//! Recognises the usual mistakes, by making each of them and comparing the results.

use super::Target;
use crate::earth::LonLat;
use crate::teach::quarters;
use crate::tiling::{Edge, IdKey, Numbering, Scheme, Tile, bits};

pub enum Hint {
    /// It names the mistake.
    Fitting(String),
    /// It only says how the answer differs.
    General(String),
}

/// For typed text that is not the target's id.
pub fn for_typed(target: Target, text: &str) -> Hint {
    if let Some((_, hint)) = misspellings(target).into_iter().find(|(wrong, _)| wrong == text) {
        return Hint::Fitting(hint.to_owned());
    }
    match Tile::from_id(target.tile.scheme(), target.key, text) {
        Ok(given) => slip(target, given)
            .map_or_else(|| Hint::General(difference(target, given)), Hint::Fitting),
        Err(error) => Hint::Fitting(format!("{error}.")),
    }
}

/// For a tile that was clicked instead of the target.
pub fn for_click(target: Target, given: Tile) -> Hint {
    let (scheme, level) = (target.tile.scheme(), target.tile.z());
    if (given.scheme(), given.z()) != (scheme, level) {
        return Hint::Fitting(format!(
            "That is a tile of {} level {}. Set the grid to {} level {level} first.",
            given.scheme().title(),
            given.z(),
            scheme.title()
        ));
    }
    let name = format!("That is {}.", given.id(target.key).unwrap_or_default());
    match slip(target, given) {
        Some(hint) => Hint::Fitting(format!("{name} {hint}")),
        None => Hint::General(format!("{name} {}", difference(target, given))),
    }
}

/// What comes of finding the right tile and then writing its id wrongly.
fn misspellings(Target { tile, key, .. }: Target) -> Vec<(String, &'static str)> {
    let quadkey = tile.id(IdKey::Quadkey).unwrap_or_default();
    let (x, y) = tile.id_indices();
    let code = bits::morton(x, y);
    let only_bits = "Those are the right bits. Now take them in pairs: each pair is one digit.";
    match key {
        IdKey::Zxy => vec![(format!("{}/{}", tile.x(), tile.y()), "Put the level first: z/x/y.")],
        IdKey::Quadkey => vec![
            (format!("1{quadkey}"), "Leave out the leading 1: only the packed id has it."),
            (
                quadkey.trim_start_matches('0').to_owned(),
                "Keep the leading zeros: a quadkey has one digit for every level.",
            ),
            (
                quadkey.chars().rev().collect(),
                "The digits are backwards. The first comes from the highest bits of x and y.",
            ),
            (format!("{code:00$b}", 2 * quadkey.len()), only_bits),
            (tile.id(IdKey::Here).unwrap_or_default(), "That is the packed id. Type its quadkey."),
        ],
        IdKey::Here => vec![
            (code.to_string(), "The leading 1 is missing. Start from 1, not from 0."),
            (
                format!("1{quadkey}"),
                "Those are the right digits, but in base 4. Start with 1, and for each digit of \
                 the quadkey multiply by 4 and add it.",
            ),
            (quadkey, "That is the quadkey. Put a 1 in front, and read it in base 4."),
            (
                format!("{}{}{}", tile.z(), tile.x(), tile.y()),
                "That is its z/x/y. Go on to the quadkey, and then the id.",
            ),
        ],
        IdKey::Nds => vec![(code.to_string(), "Add the bit that marks the level, 2^(16 + level).")],
        IdKey::Pmtiles => vec![(
            bits::hilbert(tile.z(), x, y).to_string(),
            "That is the place on the curve. Add the tiles of all coarser levels.",
        )],
        IdKey::Tms | IdKey::Quadbin => Vec::new(),
    }
    .into_iter()
    .filter(|(wrong, _)| !wrong.is_empty())
    .collect()
}

/// The usual mistake that leads to `given`, if there is one.
fn slip(target: Target, given: Tile) -> Option<String> {
    let (tile, level) = (target.tile, target.tile.z());
    if given.z() != level {
        let digits = match target.key {
            IdKey::Quadkey | IdKey::Here => " The quadkey has one digit for every level.",
            _ => "",
        };
        let place =
            if given.ancestor(level) == Some(tile) || tile.ancestor(given.z()) == Some(given) {
                "the right place, but"
            } else {
                "a tile"
            };
        return Some(format!("That is {place} at level {}, not {level}.{digits}", given.z()));
    }
    // A border comes first: every tile round it is an honest candidate.
    if let Some(rule) = target.point.and_then(|point| border_rule(tile, point, given)) {
        return Some(rule);
    }
    let from_point = target.point.map_or_else(Vec::new, |point| point_slips(tile, point));
    let slips = from_point.into_iter().chain(numbering_slips(target));
    let mut hints: Vec<String> =
        slips.filter(|(wrong, _)| *wrong == (given.x(), given.y())).map(|(_, hint)| hint).collect();
    // On a small grid, different mistakes often lead to the same tile.
    hints.dedup();
    hints.truncate(2);
    (!hints.is_empty()).then(|| hints.join(" Or else: "))
}

/// The x and y that each mistake gives, with its hint.
type Slips = Vec<((u32, u32), String)>;

fn numbering_slips(Target { tile, key, .. }: Target) -> Slips {
    let (scheme, lattice, x, y) = (tile.scheme(), tile.lattice(), tile.x(), tile.y());
    let is_digits = matches!(key, IdKey::Quadkey | IdKey::Here);
    let flip = match (is_digits, quarters::count_north(scheme)) {
        (true, true) => {
            format!("Those are Bing's digits. Here they are {}.", quarters::key(scheme))
        }
        (true, false) => format!("North and south are swapped: {}.", quarters::key(scheme)),
        _ if key == IdKey::Tms || scheme == Scheme::TMS => {
            "That row is counted from the north, as in XYZ. TMS counts from the south: 2^z − 1 − y."
                .to_owned()
        }
        _ => match scheme.definition().numbering {
            Numbering::FromNorthWest => {
                "That row is counted from the south, as in TMS. Here, row 0 is in the north."
            }
            Numbering::FromSouthWest => {
                "That row is counted from the north, as in XYZ. Here, row 0 is in the south."
            }
            Numbering::FromNullIsland => {
                "That row is counted southwards. Here, rows count north from the equator."
            }
        }
        .to_owned(),
    };
    let swap = if is_digits {
        "x and y are swapped. A digit is 2 × the y bit + the x bit, so 1 is east of 0."
    } else {
        "x and y are swapped. x is the column and comes first."
    };
    vec![
        // A row may be flipped within the Earth, or within the root with its virtual half.
        ((x, lattice.rows() - 1 - y), flip.clone()),
        ((x, lattice.columns() - 1 - y), flip),
        ((y, x), swap.to_owned()),
    ]
}

fn point_slips(tile: Tile, point: LonLat) -> Slips {
    let (scheme, lattice, x, y) = (tile.scheme(), tile.lattice(), tile.x(), tile.y());
    let (lon_deg, lat_deg) = (point.lon_deg(), point.lat_deg());
    let found = |scheme: Scheme, lon_deg, lat_deg, hint: &str| {
        let tile = scheme.tile_at(LonLat::new(lon_deg, lat_deg).ok()?, tile.z()).ok()?;
        Some(((tile.x(), tile.y()), hint.to_owned()))
    };
    let [middle_lon_deg, middle_lat_deg] = tile.center_deg();
    let runs_south = scheme.definition().numbering == Numbering::FromNorthWest;
    let nearest = (
        x + u32::from(lon_deg >= middle_lon_deg),
        y + u32::from((lat_deg < middle_lat_deg) == runs_south),
    );
    let sign = "A minus sign got lost: west and south are negative.";
    let mut slips = vec![
        (nearest, "One too far: always round down, however large the fraction.".to_owned()),
        ((x + 1, y + 1), "Both are one too high: count from 0, and round down.".to_owned()),
    ];
    slips.extend(found(scheme, lon_deg.abs(), lat_deg, sign));
    slips.extend(found(scheme, lon_deg, lat_deg.abs(), sign));
    slips.extend(found(scheme, lon_deg.abs(), lat_deg.abs(), sign));
    slips.extend(found(
        scheme,
        lat_deg,
        lon_deg,
        "Latitude and longitude are swapped: x comes from the longitude.",
    ));
    if scheme == Scheme::HERE {
        slips.extend(found(Scheme::XYZ, lon_deg, lat_deg, "That is the point's XYZ tile. HEREtile uses plain degrees, and counts rows from the south."));
        let squeezed_row = (2.0 * lattice.fractional_row(lat_deg)) as u32;
        let hint = "The root is 360° tall, not 180°. Divide by the same side for y as for x.";
        slips.push(((x, squeezed_row), hint.to_owned()));
    }
    slips
}

/// The rule that keeps a point out of a tile that it touches.
fn border_rule(tile: Tile, point: LonLat, given: Tile) -> Option<String> {
    let (bounds, lon_deg) = (given.bounds(), point.lon_deg());
    let spans = |lon_deg| (bounds.west..=bounds.east).contains(&lon_deg);
    let on_antimeridian = lon_deg.abs() == 180.0;
    let touches = (spans(lon_deg) || on_antimeridian && spans(-lon_deg))
        && (bounds.south..=bounds.north).contains(&point.lat_deg());
    let definition = tile.scheme().definition();
    touches.then(|| match (lon_deg == 180.0 && given.x() != tile.x(), definition.wraps_at_180) {
        (true, true) => "Longitude +180° wraps to -180°, the westernmost column.".to_owned(),
        (true, false) => "Longitude +180° belongs to the last column.".to_owned(),
        _ if given.is_virtual() => "The North Pole belongs to the tile south of it.".to_owned(),
        _ => {
            let owned = if definition.owned_edge == Edge::South { "south" } else { "north" };
            format!("It touches the point, but a tile owns only its west and {owned} edges.")
        }
    })
}

/// Where a tile of the right level first parts from the target.
fn difference(Target { tile, key, .. }: Target, given: Tile) -> String {
    if matches!(key, IdKey::Quadkey | IdKey::Here) {
        let [right, wrong] = [tile, given].map(|tile| tile.id(IdKey::Quadkey).unwrap_or_default());
        let shared = right.bytes().zip(wrong.bytes()).take_while(|(a, b)| a == b).count();
        let unpacked = match key {
            IdKey::Here => format!("That id has the quadkey {wrong}. "),
            _ => String::new(),
        };
        let start = match shared {
            0 => "The first digit is wrong".to_owned(),
            1 => "The first digit is right, but the second is not".to_owned(),
            _ => format!("The first {shared} digits are right, but the next is not"),
        };
        return format!("{unpacked}{start}. The quarters are {}.", quarters::key(tile.scheme()));
    }
    let (right, wrong) = (tile.cell(), given.cell());
    let east = if right.column > wrong.column { "east" } else { "west" };
    let north = if right.row > wrong.row { "north" } else { "south" };
    match (right.column == wrong.column, right.row == wrong.row) {
        (true, _) => format!("The column is right, but the tile lies further {north}."),
        (_, true) => format!("The row is right, but the tile lies further {east}."),
        _ => format!("The tile lies further {north} and further {east}."),
    }
}
