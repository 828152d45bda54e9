//! The arithmetic of one tile.

use clap::ValueEnum;

/// What to make of the values in a tile.
#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum Stat {
    /// How many rows it has
    Count,
    /// Their values added up
    Sum,
    /// The sum over the count
    #[value(alias = "avg", alias = "average")]
    Mean,
    /// The least value
    Min,
    /// The greatest value
    Max,
}

/// Some rows, as far as one [`Stat`] needs them. Totals add up as their rows would.
#[derive(Clone, Copy, Debug)]
pub struct Total {
    pub rows: u64,
    /// The sum, the least or the greatest.
    amount: f64,
    /// What rounding has taken from the sum. With it, a million times 0.1 is 100000.
    residue: f64,
}

impl Total {
    #[inline]
    pub fn of(value: f64) -> Self {
        Self { rows: 1, amount: value, residue: 0.0 }
    }

    #[inline]
    pub fn add(&mut self, more: Self, stat: Stat) {
        self.rows += more.rows;
        match stat {
            Stat::Count => {}
            Stat::Min => self.amount = self.amount.min(more.amount),
            Stat::Max => self.amount = self.amount.max(more.amount),
            Stat::Sum | Stat::Mean => {
                // Knuth's two-sum.
                let sum = self.amount + more.amount;
                let share = sum - self.amount;
                let lost = (self.amount - (sum - share)) + (more.amount - share);
                (self.amount, self.residue) = (sum, self.residue + more.residue + lost);
            }
        }
    }

    /// It is not finite if the sum has overflowed.
    pub fn value(self, stat: Stat) -> f64 {
        match stat {
            Stat::Count => self.rows as f64,
            Stat::Mean => (self.amount + self.residue) / self.rows as f64,
            Stat::Sum | Stat::Min | Stat::Max => self.amount + self.residue,
        }
    }
}
