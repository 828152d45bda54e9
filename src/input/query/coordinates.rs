//! A latitude and a longitude, in decimal degrees or degrees, minutes and seconds.
//!
//! A comma may be a decimal mark and a space may lie within an angle, so every way to read the
//! commas and to cut the text in two is tried. Usually just one gives two angles.

use super::{Parsed, Reading, Refusal, languages, quoted, sole_reading};
use crate::earth::LonLat;

/// Two decimal commas and one between the angles.
const MAX_COMMAS: usize = 3;
/// Each angle has at most a label, a hemisphere and three numbers with their marks.
const MAX_TOKENS: usize = 17;

#[derive(Clone, Copy, PartialEq)]
enum Axis {
    Latitude,
    Longitude,
}

#[derive(Clone, Copy, PartialEq)]
enum Token {
    Number(f64),
    /// 0 for degrees, 1 for minutes, 2 for seconds.
    Mark(usize),
    /// The axis, and the sign that the letter gives.
    Hemisphere(Axis, f64),
    Label(Axis),
    Separator,
}

struct Angle {
    /// The value, or what is wrong with it.
    degrees: Result<f64, &'static str>,
    axis: Option<Axis>,
}

pub fn read(text: &str) -> Option<Parsed> {
    let lower = text.to_lowercase();
    if let Some(uri) = lower.strip_prefix("geo:") {
        return Some(geo_uri(uri).unwrap_or_else(|| {
            Err(Refusal::new(format!("{} is not geo:LATITUDE,LONGITUDE", quoted(text))))
        }));
    }
    if lower.contains("://") || lower.starts_with('/') {
        return None;
    }
    one_pair(text, &lower).or_else(|| wikipedia(text, &lower))
}

fn one_pair(text: &str, lower: &str) -> Option<Parsed> {
    let spellings = languages::in_english(lower).into_iter().flat_map(|english| {
        // Without a degree sign, quotes are a spreadsheet's or JSON's, and mark no minutes.
        let has_marks = english.contains('°');
        comma_spellings(&if has_marks {
            english
        } else {
            english.replace(['{', '}', '"', '\''], " ")
        })
    });
    let token_lists = spellings.filter_map(|spelling| tokens(&spelling));
    sole_reading(text, token_lists.flat_map(|tokens| pairs(text, &tokens)))
}

/// What is copied from an article has a label, and may have the position thrice: the last, in
/// decimal degrees, is the most exact.
fn wikipedia(text: &str, lower: &str) -> Option<Parsed> {
    if !lower.contains(['°', '度', '도']) {
        return None;
    }
    let is_label = |(label, _): &(&str, &str)| !label.contains(|c: char| c.is_ascii_digit());
    let body = lower.split_once(':').filter(is_label).map_or(lower, |(_, body)| body);
    let body = body.trim_start_matches(['♁', ' ']);
    let mut forms = body.rsplit(" / ").filter_map(|form| one_pair(text, form.split(" (").next()?));
    one_pair(text, body).or_else(|| forms.find(Result::is_ok))
}

/// Checks a position. If it is valid only the other way round, that is offered.
pub fn point(lat_deg: f64, lon_deg: f64) -> Parsed {
    LonLat::new(lon_deg, lat_deg).map(Reading::Point).map_err(|error| {
        match LonLat::new(lat_deg, lon_deg) {
            Ok(swapped) => Refusal {
                problem: format!("{error}, so the pair may be swapped"),
                offers: vec![Reading::Point(swapped)],
            },
            Err(_) => error.into(),
        }
    })
}

/// RFC 5870: an altitude and parameters may follow. Android puts the point in `0,0?q=`.
fn geo_uri(uri: &str) -> Option<Parsed> {
    let position = uri.strip_prefix("0,0?q=").unwrap_or(uri).split([';', '?', '(']).next()?;
    let mut numbers = position.split(',').map(|number| number.trim().parse().ok());
    Some(point(numbers.next()??, numbers.next()??))
}

/// The text with each choice of its commas between digits turned into decimal points.
fn comma_spellings(text: &str) -> Vec<String> {
    let is_digit = |c: char| c.is_ascii_digit();
    let commas: Vec<usize> = text
        .match_indices(',')
        .map(|(at, _)| at)
        .filter(|&at| text[..at].ends_with(is_digit) && text[at + 1..].starts_with(is_digit))
        .collect();
    let mut spellings = vec![text.to_owned()];
    if !text.contains('.') && commas.len() <= MAX_COMMAS {
        for at in commas {
            for mut spelling in spellings.clone() {
                spelling.replace_range(at..=at, ".");
                spellings.push(spelling);
            }
        }
    }
    spellings
}

fn tokens(text: &str) -> Option<Vec<Token>> {
    let mut tokens = Vec::new();
    let has_north_or_south =
        text.split(|c: char| !c.is_alphabetic()).any(|word| word == "n" || word == "s");
    let mut rest = text;
    while let Some(first) = rest.chars().next() {
        let mut length = first.len_utf8();
        match first {
            ' ' | ':' | '=' => {}
            ',' | ';' | '/' | '|' | '&' => tokens.push(Token::Separator),
            '°' => tokens.push(Token::Mark(0)),
            '\'' => tokens.push(Token::Mark(1)),
            '"' => tokens.push(Token::Mark(2)),
            '0'..='9' | '.' | '-' | '+' => {
                length = number_length(rest, has_north_or_south);
                tokens.push(Token::Number(rest[..length].parse().ok()?));
            }
            _ => {
                length = rest.find(|c: char| !c.is_ascii_alphabetic()).unwrap_or(rest.len());
                let token = word(&rest[..length])?;
                tokens.push(token);
                // `52.5N 13.4`: a letter that touches only the number before it ends that angle.
                let before = &text[..text.len() - rest.len()];
                let ends_angle = matches!(token, Token::Hemisphere(..))
                    && before.ends_with(|c: char| c.is_ascii_digit() || "°'\"".contains(c))
                    && rest[length..]
                        .strip_prefix(' ')
                        .is_some_and(|next| next.starts_with(char::is_numeric));
                tokens.extend(ends_angle.then_some(Token::Separator));
            }
        }
        rest = &rest[length..];
    }
    (tokens.len() <= MAX_TOKENS).then_some(tokens)
}

/// The length of the number that starts the text. An `e` after it is an exponent, unless it may
/// be east.
fn number_length(text: &str, has_hemispheres: bool) -> usize {
    let digits_end = |from: usize| {
        let is_past = |c: char| !c.is_ascii_digit() && c != '.';
        text[from..].find(is_past).map_or(text.len(), |length| from + length)
    };
    let end = digits_end(1);
    match text.as_bytes()[end..] {
        [b'e', b'-' | b'+' | b'0'..=b'9', ..] if !has_hemispheres => digits_end(end + 2),
        [b'i', b'n', b'f', ..] => end + "inf".len(),
        _ => end,
    }
}

fn word(word: &str) -> Option<Token> {
    Some(match word {
        "n" | "north" => Token::Hemisphere(Axis::Latitude, 1.0),
        "s" | "south" => Token::Hemisphere(Axis::Latitude, -1.0),
        "e" | "east" => Token::Hemisphere(Axis::Longitude, 1.0),
        "w" | "west" => Token::Hemisphere(Axis::Longitude, -1.0),
        "lat" | "latitude" => Token::Label(Axis::Latitude),
        "lon" | "lng" | "long" | "longitude" => Token::Label(Axis::Longitude),
        "d" | "deg" => Token::Mark(0),
        // NaN and infinity, so that the error can name them.
        _ => Token::Number(word.parse().ok()?),
    })
}

/// Every way to cut the tokens into two angles.
fn pairs(text: &str, tokens: &[Token]) -> Vec<Parsed> {
    let cut_at = |cut: usize| {
        let (left, right) = tokens.split_at(cut);
        let right = right.strip_prefix(&[Token::Separator]).unwrap_or(right);
        Some(pair(text, angle(left)?, angle(right)?))
    };
    (1..tokens.len()).filter_map(cut_at).collect()
}

fn pair(text: &str, first: Angle, second: Angle) -> Parsed {
    let refuse =
        |reason: &str| Refusal::new(format!("{} is not a position: {reason}", quoted(text)));
    let (lat, lon) = match (first.axis, second.axis) {
        (Some(one), Some(other)) if one == other => {
            return Err(refuse("it needs one latitude (N or S) and one longitude (E or W)"));
        }
        (Some(Axis::Longitude), _) | (_, Some(Axis::Latitude)) => (second, first),
        _ => (first, second),
    };
    point(lat.degrees.map_err(refuse)?, lon.degrees.map_err(refuse)?)
}

/// `[label] [hemisphere] degrees [minutes [seconds]] [hemisphere]`, if the tokens have that shape.
fn angle(tokens: &[Token]) -> Option<Angle> {
    let (label, tokens) = match tokens {
        [Token::Label(axis), rest @ ..] => (Some(*axis), rest),
        _ => (None, tokens),
    };
    let (hemisphere, mut tokens) = match tokens {
        [Token::Hemisphere(axis, sign), rest @ ..] | [rest @ .., Token::Hemisphere(axis, sign)] => {
            (Some((*axis, *sign)), rest)
        }
        _ => (None, tokens),
    };
    let may_have_minutes = hemisphere.is_some() || tokens.contains(&Token::Mark(0));
    let mut parts = Vec::new();
    while let [Token::Number(number), rest @ ..] = tokens {
        tokens = rest.strip_prefix(&[Token::Mark(parts.len())]).unwrap_or(rest);
        parts.push(*number);
    }
    let (_, whole_parts) = parts.split_last()?;
    let is_angle = tokens.is_empty()
        && parts.len() <= if may_have_minutes { 3 } else { 1 }
        && whole_parts.iter().all(|part| part.fract() == 0.0)
        && parts[1..].iter().all(|part| part.is_sign_positive());
    let axis = hemisphere.map(|(axis, _)| axis).or(label);
    let degrees = if label.is_some() && label != axis {
        Err("a latitude takes N or S, and a longitude E or W")
    } else {
        signed_degrees(&parts, hemisphere.map(|(_, sign)| sign))
    };
    is_angle.then_some(Angle { degrees, axis })
}

fn signed_degrees(parts: &[f64], hemisphere_sign: Option<f64>) -> Result<f64, &'static str> {
    if parts[1..].iter().any(|&part| part >= 60.0) {
        return Err("minutes and seconds must be below 60");
    }
    if hemisphere_sign.is_some() && parts[0].is_sign_negative() {
        return Err("give a minus sign or a hemisphere letter, not both");
    }
    let size = parts.iter().rev().fold(0.0, |smaller, part| part.abs() + smaller / 60.0);
    Ok(size.copysign(hemisphere_sign.unwrap_or(parts[0])))
}
