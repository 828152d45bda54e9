//! Replaces full sets of siblings by their parent, holding one row a level in memory.

use super::{Band, IndexRange};
use crate::tiling::{Lattice, Scheme};

/// Takes the bands of one level from the north, and passes on the compacted ones.
pub struct Compactor {
    scheme: Scheme,
    coarsest: u8,
    /// For each level, a northern row of siblings that waits for the southern one.
    waiting: Vec<Option<(u32, Vec<IndexRange>)>>,
}

impl Compactor {
    pub fn new(scheme: Scheme, coarsest: u8) -> Self {
        Self { scheme, coarsest, waiting: vec![None; usize::from(scheme.max_level()) + 1] }
    }

    pub fn push<E>(
        &mut self,
        band: Band,
        visit: &mut impl FnMut(Band) -> Result<(), E>,
    ) -> Result<(), E> {
        let Band { lattice, mut rows, columns } = band.clone();
        if lattice.level() <= self.coarsest {
            return visit(band);
        }
        if lattice.rows() == 1 {
            // The root's other two children are virtual.
            return self.merge(lattice, &parents(columns), &[band], visit);
        }
        let level = usize::from(lattice.level());
        let has_lone_southern_row = rows.end % 2 == 1;
        let northern = self.waiting[level].take_if(|(row, _)| *row == rows.end);
        self.release(lattice, visit)?;
        if has_lone_southern_row {
            rows.end -= 1;
            let southern = Band { lattice, rows: rows.end..rows.end + 1, columns };
            match &northern {
                Some((row, above)) => {
                    let full = parents(&without(columns, &without(columns, above)));
                    let northern = Band { lattice, rows: *row..row + 1, columns: above };
                    self.merge(lattice, &full, &[northern, southern], visit)?;
                }
                None => visit(southern)?,
            }
        }
        let pairs = rows.start.next_multiple_of(2)..rows.end;
        if !pairs.is_empty() {
            self.merge(lattice, &parents(columns), &[Band { rows: pairs, ..band }], visit)?;
        }
        if rows.start % 2 == 1 && !rows.is_empty() {
            self.waiting[level] = Some((rows.start, columns.to_vec()));
        }
        Ok(())
    }

    /// Passes on the rows that still wait.
    pub fn finish<E>(mut self, visit: &mut impl FnMut(Band) -> Result<(), E>) -> Result<(), E> {
        let scheme = self.scheme;
        (0..=scheme.max_level()).try_for_each(|level| self.release(scheme.lattice(level), visit))
    }

    fn release<E>(
        &mut self,
        lattice: Lattice,
        visit: &mut impl FnMut(Band) -> Result<(), E>,
    ) -> Result<(), E> {
        match self.waiting[usize::from(lattice.level())].take() {
            Some((row, columns)) => visit(Band { lattice, rows: row..row + 1, columns: &columns }),
            None => Ok(()),
        }
    }

    /// Sends the `full` parents of some bands up a level, and passes on what is left of the bands.
    fn merge<E>(
        &mut self,
        lattice: Lattice,
        full: &[IndexRange],
        bands: &[Band],
        visit: &mut impl FnMut(Band) -> Result<(), E>,
    ) -> Result<(), E> {
        let replaced: Vec<IndexRange> =
            full.iter().map(|span| 2 * span.start..2 * span.end).collect();
        for band in bands {
            let rest = without(band.columns, &replaced);
            if !rest.is_empty() {
                visit(Band { columns: &rest, ..band.clone() })?;
            }
        }
        if full.is_empty() {
            return Ok(());
        }
        let rows = bands[0].rows.start / 2..bands[0].rows.end.div_ceil(2);
        let lattice = self.scheme.lattice(lattice.level() - 1);
        self.push(Band { lattice, rows, columns: full }, visit)
    }
}

/// The columns one level up that have both their children among `columns`.
fn parents(columns: &[IndexRange]) -> Vec<IndexRange> {
    let halves = columns.iter().map(|span| span.start.div_ceil(2)..span.end / 2);
    halves.filter(|span| !span.is_empty()).collect()
}

/// The columns that are in `kept` but not in `removed`.
fn without(kept: &[IndexRange], removed: &[IndexRange]) -> Vec<IndexRange> {
    let mut rest = Vec::new();
    let mut removed = removed.iter().peekable();
    for span in kept {
        let mut start = span.start;
        while let Some(gap) = removed.peek().filter(|gap| gap.start < span.end) {
            rest.push(start..gap.start);
            start = start.max(gap.end);
            if gap.end > span.end {
                break;
            }
            removed.next();
        }
        rest.push(start..span.end);
    }
    rest.retain(|span| !span.is_empty());
    rest
}
