//! The bits of x and y side by side, a column a level.

use crate::support::worked::{BitTable, Ink, binary, cells};
use crate::tiling::{IdKey, Tile, bits};

impl BitTable {
    /// The bits of y and x, their pairs, and the quadkey digits if the scheme has a quadkey.
    pub(super) fn interleaved(tile: Tile) -> Self {
        let mut table = Self::of_axes(tile);
        let pairs = std::iter::zip(&table.rows[0].1, &table.rows[1].1);
        let pairs = pairs.map(|([y, _], [_, x])| [y.clone(), x.clone()]).collect();
        table.rows.push(("pair", pairs));
        if let Some(quadkey) = tile.id(IdKey::Quadkey) {
            table.rows.push(("digit", cells(&quadkey, Ink::Answer)));
        }
        table
    }

    /// The bits of y and x, and the base-4 digits of the place on the Hilbert curve.
    pub(super) fn hilbert(tile: Tile) -> Self {
        let (x, y) = tile.id_indices();
        let position = bits::hilbert(tile.z(), x, y);
        let digits: String =
            (0..tile.z()).rev().map(|bit| (position >> (2 * bit) & 3).to_string()).collect();
        let mut table = Self::of_axes(tile);
        table.rows.push(("place", cells(&digits, Ink::Answer)));
        table
    }

    /// The same table from the bottom up, for decoding.
    pub(super) fn reversed(mut self) -> Self {
        self.rows.reverse();
        self
    }

    fn of_axes(tile: Tile) -> Self {
        let (x, y) = tile.id_indices();
        let [x_bits, y_bits] = bit_counts(tile);
        let y_digits = format!("{:>1$}", binary(y, y_bits), x_bits.into());
        let y_cells = cells(&y_digits, Ink::Y).into_iter().map(|[gap, bit]| [bit, gap]).collect();
        Self { rows: vec![("y", y_cells), ("x", cells(&binary(x, x_bits), Ink::X))] }
    }
}

/// How many bits x and y have. y has one fewer where a scheme has two roots.
pub(super) fn bit_counts(tile: Tile) -> [u8; 2] {
    [tile.lattice().depth(), tile.z()]
}
