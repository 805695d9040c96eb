//! Compares a submitted quote with the shop's own.

use super::{Decimal, Line, Quote};
use crate::model::quoted;

/// A sentence for each field that differs. The solution is not compared.
pub fn differences(claimed: &Quote, own: &Quote) -> Vec<String> {
    let fields = |quote: &Quote| {
        // Without `..`, so that a new field cannot be forgotten.
        let Quote {
            version: _,
            total,
            currency,
            decimals,
            lines,
            cut_length,
            engrave_length,
            pierces,
            parts,
            net_area,
            charged_area,
            solution: _,
        } = quote;
        [
            ("total", digits(*total)),
            ("currency", quoted(currency)),
            ("decimals", decimals.to_string()),
            ("cut_length", cut_length.to_string()),
            ("engrave_length", engrave_length.to_string()),
            ("pierces", pierces.to_string()),
            ("parts", parts.to_string()),
            ("net_area", net_area.to_string()),
            ("charged_area", charged_area.to_string()),
            ("the number of lines", lines.len().to_string()),
        ]
    };
    let mut differences = Vec::new();
    let mut compare = |name: &str, claimed: String, own: String| {
        if claimed != own {
            differences.push(format!("the quote gives {name} as {claimed}, but the shop's is {own}."));
        }
    };
    fields(claimed).into_iter().zip(fields(own)).for_each(|((name, claimed), (_, own))| compare(name, claimed, own));
    for (index, (claimed, own)) in claimed.lines.iter().zip(&own.lines).enumerate() {
        compare(&format!("lines[{index}]"), described(claimed), described(own));
    }
    differences
}

/// As JSON has it, which is all that a submitted quote can have kept.
fn digits(number: Decimal) -> String {
    number.to_f64().to_string()
}

fn described(Line { kind, label, quantity, rate, amount }: &Line) -> String {
    let [quantity, rate] = [quantity, rate].map(|number| number.map_or("none".into(), digits));
    format!("{} for {} ({kind:?}, quantity {quantity}, rate {rate})", digits(*amount), quoted(label))
}
