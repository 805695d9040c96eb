//! A mutation that keeps a file well-formed, and so reaches the geometry behind the parser.

use std::ops::Range;

const EXTREMES: [&str; 16] = [
    "0", "-0", "1", "-1", "0.5", "1e-3", "1e-7", "1e-12", "1e-320", "1e4", "1e6", "4e8", "1e18", "1e308", "-1e308",
    "360",
];

/// Replaces one number by an extreme, by another of the file's numbers, or by a hair more than that.
pub fn with_a_number_changed(bytes: &[u8], seed: u32) -> Option<Vec<u8>> {
    let (mut numbers, mut start) = (Vec::<Range<usize>>::new(), 0);
    for word in bytes.split(|byte| !byte.is_ascii_digit() && !b".-e".contains(byte)) {
        numbers.extend(word.last().is_some_and(u8::is_ascii_digit).then_some(start..start + word.len()));
        start += word.len() + 1;
    }
    let mut state = u64::from(seed);
    let mut below = |count: usize| {
        state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (state >> 33) as usize % count.max(1)
    };
    let old = numbers.get(below(numbers.len()))?;
    let other = &bytes[numbers[below(numbers.len())].clone()];
    let new = match below(5) {
        0 | 1 => EXTREMES[below(EXTREMES.len())].into(),
        2 | 3 => other.to_vec(),
        _ => (str::from_utf8(other).ok()?.parse::<f64>().ok()? + 0.1_f64.powi(below(12) as i32)).to_string().into(),
    };
    Some([&bytes[..old.start], &new, &bytes[old.end..]].concat())
}
