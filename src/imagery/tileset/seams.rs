//! Tells which way rows run from the images: a tile's picture carries on in the tile south of it.

use image::RgbaImage;

use super::glance::Glance;
use super::store::{Address, Store};
use crate::imagery::decode;
use crate::tiling::Scheme;

/// How many pairs of tiles are decoded at most. The first that agrees with the usual order ends it.
const PAIRS: usize = 8;
const PAIRS_A_LEVEL: usize = 4;
/// How many must agree, with none against, to overturn an order that nothing else disputes.
const VOTES_TO_OVERTURN: usize = 3;
/// Mean differences of a channel, out of 255: an edge with less than this along it is blank.
const BLANK: f64 = 2.0;
/// How many times better one way must join than the other.
const MARGIN: f64 = 3.0;

/// `None` if the images do not tell.
pub fn row_order(
    store: &dyn Store,
    glances: &[Glance],
    usual: Scheme,
    is_disputed: bool,
) -> Option<Scheme> {
    let pairs = glances.iter().rev().flat_map(|glance| {
        let pairs = glance.blocks.iter().filter_map(|block| {
            let next = Address { y: block.first.y.checked_add(1)?, ..block.first };
            Some((block, glance.blocks.iter().find(|other| other.first == next)?))
        });
        // The heavier tiles have more in them.
        let mut pairs: Vec<_> = pairs.collect();
        pairs.sort_by_key(|(one, other)| std::cmp::Reverse(one.bytes_each.min(other.bytes_each)));
        pairs.into_iter().take(PAIRS_A_LEVEL).map(|(one, other)| [one.first, other.first])
    });
    let image = |address| decode::pixels(&store.read(address).ok()??).ok()?;
    let mut against = Vec::new();
    for rows in pairs.take(PAIRS).filter_map(|[first, next]| vote(&image(first)?, &image(next)?)) {
        if rows == usual {
            return against.is_empty().then_some(usual).filter(|_| is_disputed);
        }
        against.push(rows);
    }
    against.first().copied().filter(|_| is_disputed || against.len() >= VOTES_TO_OVERTURN)
}

/// `next` has the row number after `first`.
fn vote(first: &RgbaImage, next: &RgbaImage) -> Option<Scheme> {
    let edges = |image: &RgbaImage| {
        let mut rows = image.chunks_exact(4 * image.width() as usize).map(<[u8]>::to_vec);
        Some((rows.next()?, rows.next_back()?))
    };
    let ((first_top, first_bottom), (next_top, next_bottom)) = (edges(first)?, edges(next)?);
    let joins = |edge: &[u8], other: &[u8], wrong: f64| {
        // Against itself, moved along by a quarter.
        let detail = difference(edge, &edge[edge.len() / 16 * 4..]);
        detail > BLANK && MARGIN * difference(edge, other) < wrong.min(MARGIN * detail)
    };
    if joins(&first_bottom, &next_top, difference(&first_top, &next_bottom)) {
        Some(Scheme::XYZ)
    } else {
        joins(&first_top, &next_bottom, difference(&first_bottom, &next_top)).then_some(Scheme::TMS)
    }
}

fn difference(one: &[u8], other: &[u8]) -> f64 {
    let sum: u32 = one.iter().zip(other).map(|(one, other)| u32::from(one.abs_diff(*other))).sum();
    f64::from(sum) / one.len().min(other.len()) as f64
}
