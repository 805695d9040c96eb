//! Turns the measures of a nest into the lines of a quote, in decimal arithmetic.

use super::measure::{NestMeasurer, Quantities};
use super::money::{Decimal, FixedPoint, decimals_of, rounded};
use super::{Line, LineKind, Prices, Quote};
use crate::model::document::Version;
use crate::model::{Error, Job, Solution};

/// Of a measure in mm or mm², so that its thousandths fit an `i64`.
const MOST_MEASURE: f64 = 1e15;
/// Of an amount in minor units: up to here, a JSON number keeps every digit.
const MOST_MINOR_UNITS: u64 = 1_000_000_000_000_000;

/// Prices a solution that has passed the checker, at validated prices.
pub fn itemise(job: &Job, solution: Solution, prices: &Prices) -> Result<Quote, Error> {
    let measurer = NestMeasurer::new(job);
    let by_part = measurer.quantities_by_part(&solution);
    let mut all = Quantities::default();
    by_part.iter().for_each(|quantities| all.add(*quantities));
    let charged_area = measurer.charged_area(&solution, prices.charge.unwrap_or_default());
    if ![all.cut_length, all.engrave_length, all.net_area, charged_area].iter().all(|size| *size < MOST_MEASURE) {
        return Err(past_limit());
    }

    let mut items = LineItems { decimals: decimals_of(&prices.currency), lines: Vec::new() };
    for (kind, label, quantity, rate) in charges(all, charged_area, prices) {
        items.add(kind, label.into(), Some(quantity), Some(rate), quantity * rate);
    }
    items.add(LineKind::Setup, "Set-up".into(), None, None, rate(prices.setup));
    for (percent, quantities) in by_discount(&by_part, prices) {
        let charges = charges(quantities, charged_area * (quantities.net_area / all.net_area), prices);
        let sum = charges.iter().map(|(.., quantity, rate)| rounded(quantity * rate, items.decimals)).sum();
        items.add_share(LineKind::Discount, "Quantity discount", sum, percent);
    }
    let minimum = rounded(rate(prices.minimum), items.decimals);
    let shortfall = (minimum - items.total()).max(FixedPoint::ZERO);
    items.add(LineKind::Minimum, "Up to the minimum order".into(), None, Some(minimum), shortfall);
    items.add_share(LineKind::Tax, "Tax", items.total(), rate(prices.tax_percent));

    let total = items.total();
    let mut amounts = items.lines.iter().map(|line| line.amount.0).chain([total]);
    if amounts.any(|amount| amount.mantissa().unsigned_abs() >= u128::from(MOST_MINOR_UNITS)) {
        return Err(past_limit());
    }
    let stated = |measure: f64| Decimal(thousandths(measure, 0)).to_f64();
    Ok(Quote {
        version: Version,
        total: Decimal(total),
        currency: prices.currency.clone(),
        decimals: items.decimals,
        lines: items.lines,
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

fn rate(rate: Option<Decimal>) -> FixedPoint {
    rate.unwrap_or_default().0
}

/// A measure to a thousandth, divided by ten to the power of `shift`.
fn thousandths(measure: f64, shift: u32) -> FixedPoint {
    FixedPoint::new((measure * 1000.0).round() as i64, 3 + shift).normalize()
}

/// What grows with the parts: each with its quantity and its rate.
fn charges(
    quantities: Quantities,
    area: f64,
    prices: &Prices,
) -> [(LineKind, &'static str, FixedPoint, FixedPoint); 5] {
    [
        (LineKind::Material, "Material", thousandths(area, 6), rate(prices.material_per_m2)),
        (LineKind::Cut, "Cutting", thousandths(quantities.cut_length, 3), rate(prices.cut_per_m)),
        (LineKind::Engrave, "Engraving", thousandths(quantities.engrave_length, 3), rate(prices.engrave_per_m)),
        (LineKind::Pierces, "Pierces", quantities.pierces.into(), rate(prices.per_pierce)),
        (LineKind::Parts, "Parts", quantities.parts.into(), rate(prices.per_part)),
    ]
}

/// The parts that earn each percentage together, the lowest first.
fn by_discount(by_part: &[Quantities], prices: &Prices) -> Vec<(FixedPoint, Quantities)> {
    let mut groups: Vec<(FixedPoint, Quantities)> = Vec::new();
    for quantities in by_part {
        let percent = prices.discount_for(quantities.parts);
        match groups.binary_search_by_key(&percent, |group| group.0) {
            Ok(index) => groups[index].1.add(*quantities),
            Err(index) => groups.insert(index, (percent, *quantities)),
        }
    }
    groups
}

struct LineItems {
    decimals: u32,
    lines: Vec<Line>,
}

impl LineItems {
    fn add(
        &mut self,
        kind: LineKind,
        label: String,
        quantity: Option<FixedPoint>,
        rate: Option<FixedPoint>,
        amount: FixedPoint,
    ) {
        if !amount.is_zero() {
            // Normalising takes the sign from a discount that rounds to nothing.
            let amount = Decimal(rounded(rounded(amount, self.decimals).normalize(), self.decimals));
            self.lines.push(Line { kind, label, quantity: quantity.map(Decimal), rate: rate.map(Decimal), amount });
        }
    }

    fn add_share(&mut self, kind: LineKind, label: &str, sum: FixedPoint, percent: FixedPoint) {
        let share = sum * (percent * FixedPoint::new(1, 2));
        let amount = if kind == LineKind::Discount { -share } else { share };
        self.add(kind, format!("{label} {} %", percent.normalize()), Some(sum), Some(percent), amount);
    }

    fn total(&self) -> FixedPoint {
        rounded(self.lines.iter().map(|line| line.amount.0).sum(), self.decimals)
    }
}
