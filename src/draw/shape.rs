//! Flat shapes in pixels: what both the GPU and the SVG writer draw.

use glam::Vec2;

use super::style::Colour;

/// Many runs of points in one allocation.
#[derive(Clone, Debug, Default)]
pub struct Paths {
    points: Vec<Vec2>,
    ends: Vec<usize>,
}

impl Paths {
    /// A single run.
    pub fn of(points: impl IntoIterator<Item = Vec2>) -> Self {
        let mut paths = Self::default();
        paths.add(points);
        paths
    }

    /// An upright rectangle, as a closed run.
    pub fn rectangle(min: Vec2, max: Vec2) -> Self {
        Self::of([min, Vec2::new(max.x, min.y), max, Vec2::new(min.x, max.y), min])
    }

    /// A circle, as a closed run. Drawn with a line wider than its hole, it is a smooth disc.
    pub fn ring(center: Vec2, radius: f32) -> Self {
        let sides = (radius * 7.5).clamp(6.0, 24.0) as u8;
        let angle = |side: u8| std::f32::consts::TAU * f32::from(side % sides) / f32::from(sides);
        Self::of((0..=sides).map(|side| center + Vec2::from_angle(angle(side)) * radius))
    }

    /// Goes on along the part of a segment where no margin is negative, given those of its two
    /// ends. `at` is the point at a share of the way.
    #[inline]
    pub fn add_within<const N: usize>(
        &mut self,
        start: [f64; N],
        end: [f64; N],
        at: impl Fn(f64) -> Vec2,
    ) {
        let (mut enter, mut leave) = (0.0_f64, 1.0_f64);
        for (from, to) in start.into_iter().zip(end) {
            match (from < 0.0, to < 0.0) {
                (true, true) => return self.end(),
                (true, false) => enter = enter.max(from / (from - to)),
                (false, true) => leave = leave.min(from / (from - to)),
                (false, false) => {}
            }
        }
        if enter < leave {
            self.push(at(enter));
            self.push(at(leave));
        }
        if leave < 1.0 || enter >= leave {
            self.end();
        }
    }

    /// Adds a whole run.
    pub fn add(&mut self, points: impl IntoIterator<Item = Vec2>) {
        points.into_iter().for_each(|point| self.push(point));
        self.end();
    }

    /// Extends the current run, unless it ends at this point already.
    pub fn push(&mut self, point: Vec2) {
        if self.points[self.open_start()..].last() != Some(&point) {
            self.points.push(point);
        }
    }

    /// Ends the current run, and drops it if it has only one point.
    pub fn end(&mut self) {
        let start = self.open_start();
        if self.points.len() - start < 2 {
            self.points.truncate(start);
        } else {
            self.ends.push(self.points.len());
        }
    }

    /// The runs as dashes, each a share of a period long.
    pub fn dashed(&self, period_px: f32, share: f32) -> Self {
        let mut dashes = Self::default();
        for run in self.iter() {
            let mut done = 0.0;
            for &[from, to] in run.array_windows() {
                let (start, end) = (done, done + from.distance(to) / period_px);
                for dash in (start as u32..=end as u32).map(|dash| dash as f32) {
                    let (first, last) = (dash.max(start), (dash + share).min(end));
                    if first < last {
                        let at = |place: f32| from.lerp(to, (place - start) / (end - start));
                        dashes.push(if first == start { from } else { at(first) });
                        dashes.push(if last == end { to } else { at(last) });
                    }
                    if dash + share <= end {
                        dashes.end();
                    }
                }
                done = end;
            }
            dashes.end();
        }
        dashes
    }

    pub fn is_empty(&self) -> bool {
        self.ends.is_empty()
    }

    pub fn iter(&self) -> impl Iterator<Item = &[Vec2]> {
        std::iter::once(&0)
            .chain(&self.ends)
            .zip(&self.ends)
            .map(|(&start, &end)| &self.points[start..end])
    }

    fn open_start(&self) -> usize {
        self.ends.last().copied().unwrap_or(0)
    }
}

/// Which point of a text's baseline is given.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Anchor {
    Start,
    Middle,
    End,
}

/// One line of text.
#[derive(Clone, Debug)]
pub struct Text {
    pub text: String,
    pub baseline_px: Vec2,
    pub anchor: Anchor,
    /// The height of the em.
    pub size_px: f32,
    pub colour: Colour,
    pub halo: Colour,
}

/// Something to draw, over whatever came before it.
#[derive(Clone, Debug)]
pub enum Shape {
    /// Smooth lines. A run that ends where it began is joined there.
    Stroke {
        paths: Paths,
        width_px: f32,
        colour: Colour,
    },
    /// Convex polygons that do not overlap.
    Fill {
        polygons: Paths,
        colour: Colour,
    },
    Text(Text),
}

/// For each point of a run, the step to a parallel line one pixel to its right, mitred at corners.
pub fn sideways(run: &[Vec2]) -> impl Iterator<Item = Vec2> {
    let last = run.len() - 1;
    let is_closed = run[0] == run[last];
    let normal = move |from: usize| (run[from + 1] - run[from]).normalize_or_zero().perp();
    let mut incoming = normal(if is_closed { last - 1 } else { 0 });
    (0..=last).map(move |index| {
        let outgoing = normal(if index < last {
            index
        } else if is_closed {
            0
        } else {
            last - 1
        });
        let bisector = (std::mem::replace(&mut incoming, outgoing) + outgoing) / 2.0;
        // The floor keeps a hairpin from growing a spike.
        bisector / bisector.length_squared().max(0.4)
    })
}
