//! A quote to print: one HTML file that loads nothing.

use std::collections::BTreeMap;

use serde::Deserialize;

use super::money::{FixedPoint, rounded};
use super::{Decimal, Item, Line, LineKind, Quote};
use crate::formats::export::escaped;
use crate::geometry::Point;
use crate::model::{Error, Job, MaterialKey, Part, Units, figure, quoted};

/// The longer side of a part's picture, in its own whole units.
const PICTURE: f64 = 400.0;

/// What a printed quote says beside its figures.
#[derive(Clone, Debug, Default, PartialEq, Deserialize)]
#[cfg_attr(feature = "schemas", derive(schemars::JsonSchema))]
#[serde(default, deny_unknown_fields, expecting = "a heading, as an object")]
#[non_exhaustive]
pub struct QuoteHeading {
    /// The shop's name and address, in lines.
    pub seller: Option<String>,
    /// Such as a number or a date. Absent means the job's name.
    pub reference: Option<String>,
    /// Shows only this customer's items, and nothing of the other work on the sheets.
    pub customer: Option<String>,
}

pub fn write_html(job: &Job, quote: &Quote, heading: &QuoteHeading) -> Result<String, Error> {
    let is_shown = |item: &&Item| heading.customer.is_none() || item.customer == heading.customer;
    let items: Vec<_> = quote.items.iter().filter(is_shown).collect();
    if let Some(customer) = heading.customer.as_ref().filter(|_| items.is_empty()) {
        let known: Vec<_> =
            quote.customers.iter().filter_map(|one| one.customer.as_deref()).take(20).map(quoted).collect();
        let remedy = match known.is_empty() {
            true => "Give the parts the tag \"customer\".".into(),
            false => format!("Choose one of {}.", known.join(", ")),
        };
        return Err(Error::new(format!("no part is for the customer {}.", quoted(customer)), remedy));
    }
    if quote.decimals > 4 || could_overflow(quote) || (items.is_empty() && quote.parts > 0) {
        return Err(Error::new("the quote has no items, or is damaged.", "Price its nest again."));
    }
    let page = Page { job, quote, parts: job.parts.iter().map(|part| (part.id.as_str(), part)).collect() };
    let paragraphs = |text: &str| text.lines().map(|line| format!("<p>{}</p>", escaped(line))).collect::<String>();
    let title = heading.customer.as_ref().map_or("Quote".into(), |customer| format!("Quote for {}", escaped(customer)));
    let reference = paragraphs(heading.reference.as_deref().or(job.name.as_deref()).unwrap_or_default());
    let seller = paragraphs(heading.seller.as_deref().unwrap_or_default());
    let (rows, rest) = match heading.customer {
        Some(_) => (page.items(&items) + &page.own_totals(&items), String::new()),
        None => (page.all_items() + &page.totals(), page.charges()),
    };
    Ok(format!(
        "<!doctype html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n\
         <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n<title>{title}</title>\n\
         <style>\n{}</style>\n</head>\n<body>\n\
         <header><div><h1>{title}</h1>{reference}</div><div class=\"seller\">{seller}</div></header>\n\
         <table>\n<thead><tr><td class=\"wide\"></td><th class=\"name\">Part</th><th>Quantity</th><th>Each</th>\
         <th>Amount ({})</th></tr></thead>\n<tbody>\n{rows}</tbody>\n</table>\n{rest}</body>\n</html>\n",
        include_str!("printed.css"),
        escaped(&quote.currency),
    ))
}

/// A caller may have edited the quote, whose amounts are added up and taxed again here.
fn could_overflow(quote: &Quote) -> bool {
    const MOST_AMOUNT: f64 = 1e28;
    let lines = quote.lines.iter().map(|line| line.amount);
    let amounts = quote.items.iter().map(|item| item.amount).chain(lines).chain(quote.subtotal);
    let taxes = quote.lines.iter().filter(|line| line.kind == LineKind::Tax);
    let percent = taxes.filter_map(|line| line.rate).fold(0.0, |most, rate| rate.to_f64().abs().max(most));
    amounts.map(|amount| amount.to_f64().abs()).sum::<f64>() * (1.0 + percent / 100.0) > MOST_AMOUNT
}

struct Page<'a> {
    job: &'a Job,
    quote: &'a Quote,
    parts: BTreeMap<&'a str, &'a Part>,
}

impl Page<'_> {
    /// Under their customers, if they have any.
    fn all_items(&self) -> String {
        let items_of = |customer: &Option<String>| {
            self.items(&self.quote.items.iter().filter(|item| item.customer == *customer).collect::<Vec<_>>())
        };
        if self.quote.customers.is_empty() {
            return items_of(&None);
        }
        let mut text = String::new();
        for subtotal in &self.quote.customers {
            let name = subtotal.customer.as_deref().unwrap_or("No customer");
            text += &format!("<tr class=\"customer\"><th class=\"name\" colspan=\"5\">{}</th></tr>\n", escaped(name));
            text += &items_of(&subtotal.customer);
            text += &self.sum("sum", &format!("Subtotal, {name}"), subtotal.amount.0);
        }
        text
    }

    fn items(&self, items: &[&Item]) -> String {
        let row = |item: &&Item| {
            let part = self.parts.get(item.part.as_str());
            let facts = [
                part.map(|part| self.size(part)),
                material(&item.material, item.thickness),
                item.weight.map(weight),
                part.and_then(|part| part.tags.get("order")).map(|order| format!("order {order}")),
            ];
            format!(
                "<tr><td class=\"wide\">{}</td><td class=\"name\">{}<small>{}</small></td><td>{}</td><td>{}</td><td>{}</td></tr>\n",
                part.map(|part| picture(part)).unwrap_or_default(),
                escaped(&item.name),
                escaped(&facts.into_iter().flatten().collect::<Vec<_>>().join(" · ")),
                item.quantity,
                self.price(item.unit_price),
                self.money(item.amount.0),
            )
        };
        items.iter().map(row).collect()
    }

    fn taxes(&self) -> Vec<&Line> {
        self.quote.lines.iter().filter(|line| line.kind == LineKind::Tax).collect()
    }

    fn totals(&self) -> String {
        self.with_taxes(self.quote.subtotal.unwrap_or_default().0, &self.taxes())
    }

    /// An item does not say which percentage is its own, so tax is stated only where all have the same.
    fn own_totals(&self, items: &[&Item]) -> String {
        let subtotal = items.iter().map(|item| item.amount.0).sum();
        match self.taxes()[..] {
            [] => self.with_taxes(subtotal, &[]),
            [&Line { quantity, rate: Some(percent), .. }] if quantity == self.quote.subtotal => {
                self.with_taxes(subtotal, &[&Line::share(LineKind::Tax, "Tax", subtotal, percent.0)])
            }
            _ => self.sum("total", "Total before tax", subtotal),
        }
    }

    fn with_taxes(&self, subtotal: FixedPoint, taxes: &[&Line]) -> String {
        let mut text = if taxes.is_empty() { String::new() } else { self.sum("sum", "Before tax", subtotal) };
        text.extend(taxes.iter().map(|tax| self.sum("sum", &tax.label, tax.amount.0)));
        let tax: FixedPoint = taxes.iter().map(|tax| rounded(tax.amount.0, self.quote.decimals)).sum();
        text + &self.sum("total", "Total", subtotal + tax)
    }

    fn sum(&self, class: &str, label: &str, amount: FixedPoint) -> String {
        format!("<tr class=\"{class}\"><th colspan=\"4\">{}</th><td>{}</td></tr>\n", escaped(label), self.money(amount))
    }

    fn charges(&self) -> String {
        let mut text = "<h2>How the price is made up</h2>\n<table>\n<tbody>\n".to_owned();
        for line in self.quote.lines.iter().filter(|line| line.kind != LineKind::Tax) {
            let unit = match (line.kind, line.basis.as_deref()) {
                (LineKind::Material, _) | (_, Some("m2")) => Some(" m²"),
                (LineKind::Weight, _) => Some(" kg"),
                (LineKind::Cut | LineKind::Engrave, _) => Some(" m"),
                (LineKind::Machine, _) => Some(" h"),
                (LineKind::Pierces | LineKind::Parts, _) | (_, Some("parts")) => Some(""),
                _ => None,
            };
            let basis = match (line.quantity, line.rate, unit) {
                (Some(quantity), Some(rate), Some(unit)) => {
                    format!("{}{unit} × {}", rounded(quantity.0, 4).normalize(), self.price(rate))
                }
                (Some(sum), ..) => format!("of {}", self.money(sum.0)),
                _ => String::new(),
            };
            let material = material(&line.material, line.thickness).map(|name| format!(", {name}")).unwrap_or_default();
            let (label, amount) = (escaped(&(line.label.clone() + &material)), self.money(line.amount.0));
            text += &format!("<tr><td class=\"name\">{label}</td><td>{basis}</td><td>{amount}</td></tr>\n");
        }
        let facts = [
            self.quote.weight.map(|kilograms| format!("The parts weigh {}. ", weight(kilograms))),
            self.quote.machine_seconds.map(|seconds| format!("Machine time is {:.1} min. ", seconds / 60.0)),
        ];
        format!(
            "{text}</tbody>\n</table>\n<footer>{}Material and its waste are shared among the parts by their areas; \
             set-up and any minimum by what the parts cost.</footer>\n",
            facts.into_iter().flatten().collect::<String>()
        )
    }

    fn size(&self, part: &Part) -> String {
        let (size, units) = (part.bounds().size(), self.job.units);
        let steps = if units == Units::Millimetres { 10.0 } else { 1000.0 };
        let [length, width] = [size.x, size.y].map(|side| figure((side * steps).round() / steps));
        format!("{length} × {width} {}", units.symbol())
    }

    fn money(&self, amount: FixedPoint) -> FixedPoint {
        rounded(amount, self.quote.decimals)
    }

    /// With the currency's decimals, and more only where it has them.
    fn price(&self, price: Decimal) -> FixedPoint {
        rounded(price.0, price.0.normalize().scale().max(self.quote.decimals))
    }
}

fn material(name: &Option<String>, thickness: Option<f64>) -> Option<String> {
    Some(MaterialKey::new(name.as_deref(), thickness)).filter(|key| !key.is_unnamed()).map(|key| key.to_string())
}

fn weight(kilograms: f64) -> String {
    if kilograms < 1.0 { format!("{:.1} g", kilograms * 1000.0) } else { format!("{kilograms:.2} kg") }
}

fn picture(part: &Part) -> String {
    let (bounds, mut path) = (part.bounds(), String::new());
    let scale = PICTURE / bounds.size().x.max(bounds.size().y);
    for ring in part.rings() {
        let on_page = |point: &Point| {
            format!("{:.0} {:.0}", (point.x - bounds.min.x).abs() * scale, (bounds.max.y - point.y).abs() * scale)
        };
        let mut points: Vec<_> = ring.flattened(1.0 / scale).iter().map(on_page).collect();
        points.dedup();
        path += &format!("M{}Z", points.join(" "));
    }
    let size = bounds.size() * scale;
    format!("<svg viewBox=\"0 0 {:.1} {:.1}\" aria-hidden=\"true\"><path d=\"{path}\"/></svg>", size.x, size.y)
}
