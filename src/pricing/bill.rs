//! Turns the measures of a nest into the lines of a quote, in decimal arithmetic.

use super::measure::{Effort, Survey};
use super::money::{Decimal, Exact, decimals_of, rounded};
use super::{Line, LineKind, Prices, Quote};
use crate::formats::json::Version;
use crate::model::{Error, Job, Solution};

/// Of a measure in mm or mm², so that its thousandths fit an `i64`.
const MOST_MEASURE: f64 = 1e15;
/// Of an amount in minor units: up to here, a JSON number keeps every digit.
const MOST_MINOR_UNITS: u64 = 1_000_000_000_000_000;

/// Prices a solution that has passed the checker, at validated prices.
pub fn bill(job: &Job, solution: Solution, prices: &Prices) -> Result<Quote, Error> {
    let survey = Survey::new(job);
    let efforts = survey.efforts(&solution);
    let mut all = Effort::default();
    efforts.iter().for_each(|effort| all.add(*effort));
    let charged_area = survey.charged_area(&solution, prices.charge.unwrap_or_default());
    if ![all.cut_length, all.engrave_length, all.net_area, charged_area].iter().all(|size| *size < MOST_MEASURE) {
        return Err(past_limit());
    }

    let mut bill = Bill { decimals: decimals_of(&prices.currency), lines: Vec::new() };
    for (kind, label, quantity, rate) in charges(all, charged_area, prices) {
        bill.add(kind, label.into(), Some(quantity), Some(rate), quantity * rate);
    }
    bill.add(LineKind::Setup, "Set-up".into(), None, None, rate(prices.setup));
    for (percent, effort) in by_discount(&efforts, prices) {
        let charges = charges(effort, charged_area * (effort.net_area / all.net_area), prices);
        let sum = charges.iter().map(|(.., quantity, rate)| rounded(quantity * rate, bill.decimals)).sum();
        bill.add_share(LineKind::Discount, "Quantity discount", sum, percent);
    }
    let minimum = rounded(rate(prices.minimum), bill.decimals);
    let lacking = (minimum - bill.total()).max(Exact::ZERO);
    bill.add(LineKind::Minimum, "Up to the minimum order".into(), None, Some(minimum), lacking);
    bill.add_share(LineKind::Tax, "Tax", bill.total(), rate(prices.tax_percent));

    let total = bill.total();
    let mut amounts = bill.lines.iter().map(|line| line.amount.0).chain([total]);
    if amounts.any(|amount| amount.mantissa().unsigned_abs() >= u128::from(MOST_MINOR_UNITS)) {
        return Err(past_limit());
    }
    let stated = |measure: f64| Decimal(thousandths(measure, 0)).to_f64();
    Ok(Quote {
        version: Version,
        total: Decimal(total),
        currency: prices.currency.clone(),
        decimals: bill.decimals,
        lines: bill.lines,
        cut_length: stated(all.cut_length),
        engrave_length: stated(all.engrave_length),
        pierces: all.pierces,
        parts: all.parts,
        net_area: stated(all.net_area),
        charged_area: stated(charged_area),
        solution,
    })
}

fn past_limit() -> Error {
    Error::new("the order's size or price is past the limit.", "Check the units and the rates, or split the order.")
}

fn rate(rate: Option<Decimal>) -> Exact {
    rate.unwrap_or_default().0
}

/// A measure to a thousandth, divided by ten to the power of `shift`.
fn thousandths(measure: f64, shift: u32) -> Exact {
    Exact::new((measure * 1000.0).round() as i64, 3 + shift).normalize()
}

/// What grows with the parts: each with its quantity and its rate.
fn charges(effort: Effort, area: f64, prices: &Prices) -> [(LineKind, &'static str, Exact, Exact); 5] {
    [
        (LineKind::Material, "Material", thousandths(area, 6), rate(prices.material_per_m2)),
        (LineKind::Cut, "Cutting", thousandths(effort.cut_length, 3), rate(prices.cut_per_m)),
        (LineKind::Engrave, "Engraving", thousandths(effort.engrave_length, 3), rate(prices.engrave_per_m)),
        (LineKind::Pierces, "Pierces", effort.pierces.into(), rate(prices.per_pierce)),
        (LineKind::Parts, "Parts", effort.parts.into(), rate(prices.per_part)),
    ]
}

/// The parts that earn each percentage together, the lowest first.
fn by_discount(efforts: &[Effort], prices: &Prices) -> Vec<(Exact, Effort)> {
    let mut groups: Vec<(Exact, Effort)> = Vec::new();
    for effort in efforts {
        let percent = prices.discount_for(effort.parts);
        match groups.binary_search_by_key(&percent, |group| group.0) {
            Ok(index) => groups[index].1.add(*effort),
            Err(index) => groups.insert(index, (percent, *effort)),
        }
    }
    groups
}

struct Bill {
    decimals: u32,
    lines: Vec<Line>,
}

impl Bill {
    fn add(&mut self, kind: LineKind, label: String, quantity: Option<Exact>, rate: Option<Exact>, amount: Exact) {
        if !amount.is_zero() {
            // Normalising takes the sign from a discount that rounds to nothing.
            let amount = Decimal(rounded(rounded(amount, self.decimals).normalize(), self.decimals));
            self.lines.push(Line { kind, label, quantity: quantity.map(Decimal), rate: rate.map(Decimal), amount });
        }
    }

    fn add_share(&mut self, kind: LineKind, label: &str, sum: Exact, percent: Exact) {
        let share = sum * (percent * Exact::new(1, 2));
        let amount = if kind == LineKind::Discount { -share } else { share };
        self.add(kind, format!("{label} {} %", percent.normalize()), Some(sum), Some(percent), amount);
    }

    fn total(&self) -> Exact {
        rounded(self.lines.iter().map(|line| line.amount.0).sum(), self.decimals)
    }
}
