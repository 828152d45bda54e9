//! For tests: a pocket calculator that redoes the sums which are shown to learners.

use std::f64::consts::PI;

/// WGS84's, from its defining document.
const ECCENTRICITY: f64 = 0.081_819_190_842_622;

/// Asserts that all sides of `a = b = c` that are numbers agree to the last side's digits, and
/// says whether there were two to compare.
#[track_caller]
pub fn check(line: &str) -> bool {
    let sides: Vec<&str> = line.split(" = ").collect();
    let values: Vec<f64> = sides.iter().filter_map(|side| evaluate(side)).collect();
    let last = sides[sides.len() - 1].trim();
    let decimals = last.split_once('.').map(|(_, rest)| rest.matches(char::is_numeric).count());
    let unit = if last.ends_with('°') { PI / 180.0 } else { 1.0 };
    let last_place = decimals.map_or(1e-3, |decimals| 0.1_f64.powi(decimals as i32));
    // A length is rounded to whole units if it shows no decimals.
    let last_place = if last.ends_with('m') && decimals.is_none() { 0.5 } else { last_place };
    for value in &values {
        let tolerance = 1.1 * last_place * unit + 1e-15 * (1.0 + value.abs());
        assert!((value - values[0]).abs() <= tolerance, "{line}: the sides are {values:?}");
    }
    values.len() > 1
}

fn evaluate(text: &str) -> Option<f64> {
    let text = text.replace(" km", "").replace(" m", "").replace(' ', "");
    let mut rest = text.as_str();
    sum(&mut rest).filter(|_| rest.is_empty())
}

fn take(rest: &mut &str, prefix: &str) -> bool {
    rest.strip_prefix(prefix).map(|after| *rest = after).is_some()
}

fn sum(rest: &mut &str) -> Option<f64> {
    let mut value = product(rest)?;
    loop {
        if take(rest, "+") {
            value += product(rest)?;
        } else if take(rest, "−") {
            value -= product(rest)?;
        } else {
            return Some(value);
        }
    }
}

fn product(rest: &mut &str) -> Option<f64> {
    let mut value = power(rest)?;
    loop {
        if take(rest, "×") {
            value *= power(rest)?;
        } else if take(rest, "/") {
            value /= power(rest)?;
        } else {
            return Some(value);
        }
    }
}

fn power(rest: &mut &str) -> Option<f64> {
    let base = atom(rest)?;
    Some(if take(rest, "^") { base.powf(atom(rest)?) } else { base })
}

fn atom(rest: &mut &str) -> Option<f64> {
    let functions = [
        ("(", std::convert::identity as fn(f64) -> f64),
        ("floor(", f64::floor),
        ("sqrt(", f64::sqrt),
        ("ln(", f64::ln),
        ("sin(", f64::sin),
        ("cos(", f64::cos),
        ("tan(", f64::tan),
        ("atan(", f64::atan),
        ("sinh(", f64::sinh),
        ("atanh(", f64::atanh),
    ];
    if let Some((_, function)) = functions.iter().find(|(name, _)| take(rest, name)) {
        return sum(rest).map(function).filter(|_| take(rest, ")"));
    }
    if let Some(&(_, value)) =
        [("π", PI), ("e", ECCENTRICITY)].iter().find(|(name, _)| take(rest, name))
    {
        return Some(value);
    }
    let after = rest.trim_start_matches(|c: char| c.is_ascii_digit() || "-.".contains(c));
    let digits = &rest[..rest.len() - after.len()];
    *rest = after;
    if let Some(&(_, base)) = [("₂", 2), ("₄", 4)].iter().find(|(mark, _)| take(rest, mark)) {
        return Some(u64::from_str_radix(digits, base).ok()? as f64);
    }
    let value: f64 = digits.parse().ok()?;
    Some(if take(rest, "°") { value.to_radians() } else { value })
}

#[test]
#[should_panic(expected = "the sides are")]
fn a_wrong_sum_is_caught() {
    check("x = (13.37° + 180°) / 360° × 8 = 4.32");
}
