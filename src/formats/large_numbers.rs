//! Finds a coordinate past the limit in a large file, which would take seconds and much memory to parse first.

use crate::model::validation::bounded;
use crate::model::{Error, limits};

/// A smaller file is parsed at once, and its error then says more.
const LEAST_BYTES: usize = 4 << 20;

/// A number needs an exponent, or this many digits before its point, to be past the limit.
const FEWEST_DIGITS: usize = 10;

pub struct LargeNumber {
    /// Where it ends in the text.
    pub end: usize,
    pub line: usize,
    pub error: Error,
}

/// The first that is past the limit, of those that `is_coordinate` knows by the text before them.
pub fn first(text: &str, is_coordinate: impl Fn(&str) -> bool) -> Option<LargeNumber> {
    let (bytes, mut end) = (text.as_bytes(), 0);
    if bytes.len() < LEAST_BYTES {
        return None;
    }
    let past = |from: usize, is_part: fn(&u8) -> bool| {
        bytes[from..].iter().position(|byte| !is_part(byte)).map_or(bytes.len(), |length| from + length)
    };
    loop {
        let start = end + bytes[end..].iter().position(u8::is_ascii_digit)?;
        let point = past(start, u8::is_ascii_digit);
        end = if bytes.get(point) == Some(&b'.') { past(point + 1, u8::is_ascii_digit) } else { point };
        if matches!(bytes.get(end), Some(b'e' | b'E')) {
            end = past(end + 1, |byte| byte.is_ascii_digit() || b"+-".contains(byte));
        } else if point - start < FEWEST_DIGITS {
            continue;
        }
        let start = start - usize::from(text[..start].ends_with('-'));
        if let Ok(number) = text[start..end].parse()
            && is_coordinate(&text[..start])
            && let Err(error) = bounded(number, limits::LENGTH, "")
        {
            return Some(LargeNumber { end, line: 1 + text[..start].matches('\n').count(), error });
        }
    }
}
