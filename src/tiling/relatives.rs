//! Parents, children and neighbours.

use super::{Slot, Tile};

/// A way to step from a tile to the next.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs, reason = "the compass points explain themselves")]
pub enum Direction {
    NorthWest,
    North,
    NorthEast,
    West,
    East,
    SouthWest,
    South,
    SouthEast,
}

impl Direction {
    /// All eight, in reading order on a map with north up.
    pub const ALL: [Self; 8] = [
        Self::NorthWest,
        Self::North,
        Self::NorthEast,
        Self::West,
        Self::East,
        Self::SouthWest,
        Self::South,
        Self::SouthEast,
    ];

    /// Steps east and north.
    pub(crate) fn steps(self) -> (i32, i32) {
        match self {
            Self::NorthWest => (-1, 1),
            Self::North => (0, 1),
            Self::NorthEast => (1, 1),
            Self::West => (-1, 0),
            Self::East => (1, 0),
            Self::SouthWest => (-1, -1),
            Self::South => (0, -1),
            Self::SouthEast => (1, -1),
        }
    }
}

impl Tile {
    /// The tile one level up, or `None` at level 0.
    pub fn parent(self) -> Option<Self> {
        self.ancestor(self.z().checked_sub(1)?)
    }

    /// The tile of a level that contains this one, or `None` if the level is finer.
    pub fn ancestor(self, level: u8) -> Option<Self> {
        let steps = self.z().checked_sub(level)?;
        Some(Self::from_valid(self.scheme(), level, self.x() >> steps, self.y() >> steps))
    }

    /// The tiles one level down, in the order of their quadkey digit, without virtual ones.
    pub fn children(self) -> Vec<Self> {
        (0..4)
            .filter_map(|digit| {
                Self::new(
                    self.scheme(),
                    self.z() + 1,
                    2 * self.x() + digit % 2,
                    2 * self.y() + digit / 2,
                )
                .ok()
            })
            .filter(|child| !child.is_virtual())
            .collect()
    }

    /// The next tile in a direction: over the antimeridian, but never over a pole, and never
    /// this tile itself. A virtual tile has no neighbours.
    pub fn neighbor(self, direction: Direction) -> Option<Self> {
        let (lattice, cell) = (self.lattice(), self.cell());
        let (east, north) = direction.steps();
        let row = cell.row.checked_add_signed(north).filter(|&row| row < lattice.rows())?;
        let column = cell.column.wrapping_add_signed(east) % lattice.columns();
        Some(lattice.tile(Slot { column, row })).filter(|&next| next != self && !self.is_virtual())
    }

    /// Every neighbour, each once, in the order of [`Direction::ALL`].
    pub fn neighbors(self) -> Vec<Self> {
        let mut neighbors = Vec::with_capacity(8);
        for next in Direction::ALL.into_iter().filter_map(|direction| self.neighbor(direction)) {
            if !neighbors.contains(&next) {
                neighbors.push(next);
            }
        }
        neighbors
    }
}
