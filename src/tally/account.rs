//! What became of the rows on their way to cells, and the words for it.

use crate::grid::Grid;
use crate::support::units::counted;

/// Each count is of rows.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Account {
    pub used: u64,
    /// Not of the one level that was asked for.
    pub of_other_levels: u64,
    /// Of cells that are larger than those of the tally.
    pub too_coarse: u64,
    /// Points, or cells of another grid, where no level was given.
    pub without_level: u64,
    /// Of another grid's cells.
    pub by_centre: u64,
    /// Of finer cells in a grid that does not nest.
    pub by_parent: u64,
    pub in_polar_cap: u64,
    /// A bit for each level of the listed cells that were put in cells of one level.
    pub joined_levels: u32,
}

impl Account {
    pub fn add(&mut self, more: Self) {
        self.used += more.used;
        self.of_other_levels += more.of_other_levels;
        self.too_coarse += more.too_coarse;
        self.without_level += more.without_level;
        self.by_centre += more.by_centre;
        self.by_parent += more.by_parent;
        self.in_polar_cap += more.in_polar_cap;
        self.joined_levels |= more.joined_levels;
    }

    /// What a reader of a tally in `grid` must be told.
    pub fn cautions(&self, grid: Grid) -> Vec<String> {
        let (noun, levels) = (grid.noun(), self.joined_levels);
        let mut cautions = Vec::new();
        if levels.count_ones() > 1 {
            let (first, last) = (levels.trailing_zeros(), levels.ilog2());
            let between = if levels.count_ones() == 2 { "and" } else { "to" };
            cautions.push(format!(
                "rows of levels {first} {between} {last} are added together: --level keeps one level"
            ));
        }
        for (rows, fate) in [
            (self.too_coarse, format!("of coarser levels left out: a {noun} cannot be split")),
            (self.by_centre, format!("of another grid, each put in the {noun} at its centre")),
            (
                self.by_parent,
                "rolled up to parents, which cover only nearly the same ground".into(),
            ),
            (self.in_polar_cap, "in a polar cap, clamped to the first or last row".into()),
        ] {
            cautions.extend((rows > 0).then(|| format!("{} {fate}", counted(rows, "row"))));
        }
        cautions
    }
}
