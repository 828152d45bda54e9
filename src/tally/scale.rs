//! Cuts a range of values into a few classes, at round numbers.

use clap::ValueEnum;

use crate::support::units;

/// More colours than this cannot be told apart.
const MOST_CLASSES: usize = 9;
const QUANTILE_CLASSES: usize = 7;
/// The round numbers within a power of ten, from the finest series.
const LOG_SERIES: [&[f64]; 4] =
    [&[1.0, 1.5, 2.0, 3.0, 5.0, 7.0], &[1.0, 2.0, 5.0], &[1.0, 3.0], &[1.0]];
/// One value in so many may lie below the first step of a logarithmic scale.
const LOW_TAIL: usize = 20;
/// Values are skewed if half of them lie in this share of their range, at its low end.
const SKEWED_SHARE: f64 = 0.1;

/// How values become colours.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum)]
pub enum Classes {
    /// Logarithmic if most values are small beside the largest, and otherwise linear
    #[default]
    Auto,
    /// Even steps
    Linear,
    /// Each step a multiple of the last
    Log,
    /// About as many tiles in each class
    Quantile,
}

/// Classes of values. Each holds its lower edge and not its upper.
#[derive(Clone, Debug, PartialEq)]
pub struct Scale {
    /// Rising, and one more than there are classes.
    edges: Vec<f64>,
    least: f64,
    most: f64,
    /// Whether the values are whole numbers.
    is_whole: bool,
}

impl Scale {
    /// `values` rise. There is no scale without any.
    pub fn new(values: &[f64], classes: Classes) -> Option<Self> {
        let (&least, &most) = values.first().zip(values.last())?;
        let mut sample = values.iter().step_by(values.len() / 1000 + 1).chain([&most]);
        let is_whole = sample.all(|value| value.fract() == 0.0);
        let positive = &values[values.partition_point(|&value| value <= 0.0)..];
        let is_skewed = || {
            let median = positive.get(positive.len().saturating_sub(1) / 2);
            least >= 0.0
                && median.is_some_and(|median| median - least < SKEWED_SHARE * (most - least))
        };
        let edges = match classes {
            _ if least == most => Some(vec![least, most.next_up()]),
            Classes::Log => logarithmic(positive, least, is_whole),
            Classes::Auto if is_skewed() => logarithmic(positive, least, is_whole),
            Classes::Quantile => Some(quantiles(values, is_whole)),
            Classes::Auto | Classes::Linear => None,
        };
        let edges = edges.unwrap_or_else(|| linear(least, most, is_whole));
        Some(Self { edges, least, most, is_whole })
    }

    pub fn class_count(&self) -> usize {
        self.edges.len() - 1
    }

    /// A value beyond the scale is in the class at that end.
    #[inline]
    pub fn class_of(&self, value: f64) -> usize {
        self.edges[1..self.class_count()].iter().filter(|&&edge| edge <= value).count()
    }

    #[cfg(test)]
    pub fn edges(&self) -> &[f64] {
        &self.edges
    }

    /// Such as `10 to 20`, or `3` for a class that can hold nothing else.
    pub fn label(&self, class: usize) -> String {
        let [low, high] = [self.edges[class], self.edges[class + 1]];
        let is_single = low == self.most || self.is_whole && high - low == 1.0;
        match (units::number(low), units::number(high)) {
            (low, _) if is_single => low,
            (_, high) if low == f64::NEG_INFINITY => format!("Under {high}"),
            (low, high) => format!("{low} to {high}"),
        }
    }

    /// How many of some rising values each class has.
    pub fn counts(&self, values: &[f64]) -> Vec<usize> {
        let below = |class| values.partition_point(|&value| self.class_of(value) < class);
        (0..self.class_count()).map(|class| below(class + 1) - below(class)).collect()
    }

    /// Where a class lies along a ramp, from 0 to 1. On one that `diverges`, 0 is in the middle
    /// if there are values on both sides of it.
    pub fn share(&self, class: usize, diverges: bool) -> f64 {
        let count = self.class_count();
        if diverges && self.least < 0.0 && self.most > 0.0 {
            let zero = self.class_of(0.0);
            let middle = zero as f64 + if self.edges[zero] == 0.0 { 0.0 } else { 0.5 };
            let reach = (middle.max(count as f64 - middle) - 0.5).max(0.5);
            return 0.5 + (class as f64 + 0.5 - middle) / reach / 2.0;
        }
        if count == 1 { 0.75 } else { class as f64 / (count - 1) as f64 }
    }
}

/// The float nearest to `digits` × 10^`exponent`, which multiplying might miss.
fn decimal(digits: f64, exponent: i32) -> f64 {
    format!("{digits}e{exponent}").parse::<f64>().unwrap_or(digits).clamp(f64::MIN, f64::MAX) + 0.0
}

fn magnitude(value: f64) -> i32 {
    value.abs().max(f64::MIN_POSITIVE).log10().floor() as i32
}

/// Those of some rising edges that bound the classes from `least` to `most`.
fn trimmed(mut edges: Vec<f64>, least: f64, most: f64) -> Option<Vec<f64>> {
    edges.dedup();
    let first = edges.partition_point(|&edge| edge <= least).checked_sub(1)?;
    let last = edges.partition_point(|&edge| edge <= most);
    edges.get(first..=last).filter(|kept| kept.len() <= MOST_CLASSES + 1).map(<[f64]>::to_vec)
}

fn linear(least: f64, most: f64, is_whole: bool) -> Vec<f64> {
    // Halved first, since the span itself may overflow.
    let finest = (magnitude(most / 2.0 - least / 2.0) - 1).max(if is_whole { 0 } else { i32::MIN });
    let mut steps = (finest..finest + 4).flat_map(|power| [1.0, 2.0, 5.0].map(|by| (by, power)));
    let found = steps.find_map(|(by, power)| {
        let first = (least / decimal(by, power)).floor() - 1.0;
        let edges = (0..MOST_CLASSES + 3).map(|step| decimal((first + step as f64) * by, power));
        trimmed(edges.collect(), least, most)
    });
    found.unwrap_or_else(|| vec![least, most])
}

/// Values that are not positive get one class below the rest, and so do the very least, which could
/// otherwise take up most of the colours. `None` if the range is too narrow.
fn logarithmic(positive: &[f64], least: f64, is_whole: bool) -> Option<Vec<f64>> {
    let (&low, &high) = positive.get(positive.len() / LOW_TAIL).zip(positive.last())?;
    let powers = magnitude(low) - 1..magnitude(high) + 2;
    let room = MOST_CLASSES + usize::from(least == low);
    let within_powers = LOG_SERIES.iter().map(|series| {
        let edges = powers.clone().flat_map(|power| series.iter().map(move |&by| (by, power)));
        edges.map(|(by, power)| decimal(by, power)).collect::<Vec<f64>>()
    });
    let across_powers = (2..100).map(|stride| {
        let powers = (powers.start + 1..powers.end + stride).step_by(stride as usize);
        powers.map(|power| decimal(1.0, power)).collect()
    });
    let mut edges = within_powers.chain(across_powers).find_map(|mut edges| {
        edges.retain(|edge| !is_whole || edge.fract() == 0.0);
        trimmed(edges, low, high).filter(|edges| edges.len() <= room)
    })?;
    if least < edges[0] {
        let has_only_zeros = least == 0.0 && positive[0] >= edges[0];
        edges.insert(0, if has_only_zeros { 0.0 } else { f64::NEG_INFINITY });
    }
    Some(edges).filter(|edges| edges.len() > 3)
}

fn quantiles(values: &[f64], is_whole: bool) -> Vec<f64> {
    let (least, most) = (values[0], values[values.len() - 1]);
    let cuts = (0..QUANTILE_CLASSES).map(|class| values[class * values.len() / QUANTILE_CLASSES]);
    let mut cuts: Vec<f64> = cuts.collect();
    // Where most values are the least, the others must still have a class.
    cuts.push(values[values.partition_point(|&value| value <= least)]);
    cuts.retain(|&cut| cut < most || cut == least);
    cuts.sort_by(f64::total_cmp);
    cuts.dedup();
    cuts.drain(1..cuts.len().saturating_sub(QUANTILE_CLASSES - 1).max(1));
    cuts.push(most);
    // Each is rounded down by a small share of the way to its neighbours.
    let rounded = |at: usize, upward: f64| {
        let gaps = cuts[at.saturating_sub(1)..cuts.len().min(at + 2)].array_windows();
        let gap = gaps.map(|[low, high]| high / 2.0 - low / 2.0).fold(f64::MAX, f64::min);
        let power = magnitude(gap).max(if is_whole { 0 } else { i32::MIN });
        let edge = decimal((cuts[at] / decimal(1.0, power)).floor() + upward, power);
        if upward == 0.0 { edge.min(cuts[at]) } else { edge.max(cuts[at].next_up()) }
    };
    let last = cuts.len() - 1;
    let mut edges: Vec<f64> = (0..last).map(|at| rounded(at, 0.0)).collect();
    edges.extend((last == 1).then(|| rounded(last, 0.0)));
    edges.push(rounded(last, 1.0));
    edges.dedup();
    edges
}
