//! A Gaussian blur that agrees from one tile to the next.

use super::SIDE_PX;

/// How many standard deviations a kernel reaches.
const REACH_SIGMAS: f64 = 3.0;

/// A wide blur has no fine detail, so it is worked out on a coarse grid of cells and enlarged.
pub struct Blur {
    /// Across the tile. One more on each side lets the edge pixels be interpolated.
    cells: usize,
    /// The standard deviation in cells for each row, those two included.
    sigmas: Vec<f64>,
    /// The longest kernel's cells on either side of its middle.
    radius: usize,
}

impl Blur {
    /// `sigma_at` gives the standard deviation at a height, both in tile coordinates.
    pub fn new(cells: u32, sigma_at: impl Fn(f64) -> f64) -> Self {
        let count = f64::from(cells);
        let sigmas: Vec<f64> =
            (0..cells + 2).map(|row| sigma_at((f64::from(row) - 0.5) / count) * count).collect();
        let radius = sigmas.iter().map(|&sigma| radius(sigma)).max().unwrap_or(0);
        Self { cells: cells as usize, sigmas, radius }
    }

    /// How far outside the tile a shape still shows in it, in tile coordinates.
    pub fn reach(&self) -> f64 {
        (self.radius + 1) as f64 / self.cells as f64
    }

    /// The tile's coverage, given a way to get it sharp at any size and with any margin.
    pub(super) fn apply(&self, sharp: impl FnOnce(u32, u32) -> Vec<u8>) -> Vec<u8> {
        let margin = self.radius + 1;
        let sharp = sharp(self.cells as u32, margin as u32);
        let (width, soft_width) = (self.cells + 2 * margin, self.cells + 2);
        let mut soft = vec![0.0; soft_width * soft_width];
        let mut columns = vec![0.0; width];
        for (row, (soft_row, &sigma)) in soft.chunks_mut(soft_width).zip(&self.sigmas).enumerate() {
            let weights = (self.radius - radius(sigma)..).zip(kernel(sigma));
            columns.fill(0.0);
            for (offset, weight) in weights.clone() {
                add(&mut columns, &sharp[(row + offset) * width..], weight);
            }
            for (offset, weight) in weights {
                add(soft_row, &columns[offset..], weight);
            }
        }
        self.enlarged(&soft)
    }

    fn enlarged(&self, soft: &[f32]) -> Vec<u8> {
        let width = self.cells + 2;
        // For each pixel, the cell before it and its share of the way to the next.
        let steps: Vec<(usize, f32)> = (0..SIDE_PX)
            .map(|pixel| (pixel as f32 + 0.5) * self.cells as f32 / SIDE_PX as f32 + 0.5)
            .map(|at| (at as usize, at.fract()))
            .collect();
        let mut pixels = Vec::with_capacity(steps.len().pow(2));
        let mut line = vec![0.0; width];
        for &(row, down) in &steps {
            // The half rounds the result.
            line.fill(0.5);
            add(&mut line, &soft[row * width..], 1.0 - down);
            add(&mut line, &soft[(row + 1) * width..], down);
            pixels.extend(steps.iter().map(|&(column, across)| {
                (line[column] + (line[column + 1] - line[column]) * across) as u8
            }));
        }
        pixels
    }
}

fn radius(sigma: f64) -> usize {
    (REACH_SIGMAS * sigma).ceil() as usize
}

fn kernel(sigma: f64) -> Vec<f32> {
    let radius = radius(sigma) as i32;
    let heights: Vec<f32> = (-radius..=radius)
        .map(|cell| (-0.5 * (cell as f32 / sigma as f32).powi(2)).exp())
        .collect();
    let total: f32 = heights.iter().sum();
    heights.into_iter().map(|height| height / total).collect()
}

fn add<Value: Copy + Into<f32>>(sums: &mut [f32], values: &[Value], weight: f32) {
    for (sum, &value) in sums.iter_mut().zip(values) {
        *sum += value.into() * weight;
    }
}
