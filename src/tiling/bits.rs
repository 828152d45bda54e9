//! The two space-filling curves behind the ids.

/// The position on the Z-order curve: x in the even bits, y in the odd ones.
pub fn morton(x: u32, y: u32) -> u64 {
    spread(x) | spread(y) << 1
}

/// The inverse of [`morton`].
pub fn from_morton(code: u64) -> (u32, u32) {
    (gather(code), gather(code >> 1))
}

/// Masks that keep runs of 1, 2, 4, 8, 16 and 32 bits, with equal gaps between them.
const RUNS: [u64; 6] = [
    0x5555_5555_5555_5555,
    0x3333_3333_3333_3333,
    0x0f0f_0f0f_0f0f_0f0f,
    0x00ff_00ff_00ff_00ff,
    0x0000_ffff_0000_ffff,
    0x0000_0000_ffff_ffff,
];

fn spread(value: u32) -> u64 {
    (0..5).rev().fold(value.into(), |bits: u64, step| (bits | bits << (1 << step)) & RUNS[step])
}

fn gather(code: u64) -> u32 {
    (0..5).fold(code & RUNS[0], |bits, step| (bits | bits >> (1 << step)) & RUNS[step + 1]) as u32
}

/// The position on the Hilbert curve through a square of 2^`level` cells a side, as PMTiles
/// orients it.
pub fn hilbert(level: u8, mut x: u32, mut y: u32) -> u64 {
    let mut position = 0;
    for bit in (0..level).rev() {
        let (right, down) = (x >> bit & 1, y >> bit & 1);
        position = position << 2 | u64::from((3 * right) ^ down);
        (x, y) = turn_quadrant(1 << bit, x, y, right, down);
    }
    position
}

/// The inverse of [`hilbert`].
pub fn from_hilbert(level: u8, position: u64) -> (u32, u32) {
    (0..level).fold((0, 0), |(x, y), bit| {
        let quadrant = (position >> (2 * bit) & 3) as u32;
        let (right, down) = (quadrant >> 1, (quadrant ^ quadrant >> 1) & 1);
        let (x, y) = turn_quadrant(1 << bit, x, y, right, down);
        (x | right << bit, y | down << bit)
    })
}

/// Mirrors a cell within a quadrant of `side` cells, so that the four pieces of curve join up.
fn turn_quadrant(side: u32, x: u32, y: u32, right: u32, down: u32) -> (u32, u32) {
    let mask = side - 1;
    match (right, down) {
        (0, 0) => (y & mask, x & mask),
        (_, 0) => (!y & mask, !x & mask),
        _ => (x & mask, y & mask),
    }
}
