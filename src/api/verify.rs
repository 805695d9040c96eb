//! Judges an order that comes from a browser, believing none of its figures.

use super::order::{OrderError, preview};
use crate::check::{Checker, FaultKind};
use crate::formats::Formats;
use crate::import::InputFile;
use crate::model::{Error, Job, Notice, Solution, quoted};
use crate::pricing::{self, Catalogue, Order, OrderFault, OrderFaultKind, Prices, Verdict};

/// Checks a submitted nest against the original files and the shop's own catalogue, and recomputes its price.
///
/// It runs no search. Only a bad catalogue is an error; whatever is wrong with the order or its files is a fault.
///
/// ```
/// use nestling::{InputFile, Order, OrderFaultKind, OrderFile, QuoteOptions, Silent};
///
/// let catalogue = r#"{"version": 1, "currency": "EUR", "materials": [{"id": "felt", "roll": {"width": 100},
///     "rates": {"cut_per_m": 2, "setup": 5}}]}"#;
/// let catalogue = nestling::read_catalogue(&InputFile::new("catalogue.json", catalogue))?;
/// let drawing = r#"<svg xmlns="http://www.w3.org/2000/svg" width="50mm" height="50mm" viewBox="0 0 50 50">
///     <rect width="50" height="50"/></svg>"#;
/// let files = [InputFile::new("tile.svg", drawing)];
///
/// // In the customer's browser:
/// let mut order = Order::new("felt", vec![OrderFile::new("tile.svg")]);
/// order.files[0].quantities.insert("tile".into(), 4);
/// order.quote = nestling::quote_order(&files, &order, &catalogue, &QuoteOptions::default(), &mut Silent)?.priced();
///
/// // On the shop's server:
/// let verdict = nestling::verify(&order, &files, &catalogue)?;
/// assert!(verdict.valid);
/// assert_eq!(verdict.quote.unwrap().total.to_string(), "6.60");
///
/// order.files[0].quantities.insert("tile".into(), 40);
/// assert_eq!(nestling::verify(&order, &files, &catalogue)?.faults[0].kind, OrderFaultKind::Quantity);
/// # Ok::<(), nestling::Error>(())
/// ```
pub fn verify(order: &Order, files: &[InputFile], catalogue: &Catalogue) -> Result<Verdict, Error> {
    catalogue.validate()?;
    let mut verdict = Verdict::default();
    if let Err((kind, error)) = judge(order, files, catalogue, &mut verdict) {
        verdict.faults.push(OrderFault::new(kind, error));
    }
    verdict.valid = verdict.faults.is_empty();
    Ok(verdict)
}

/// Fills in the verdict as far as the order allows.
fn judge(order: &Order, files: &[InputFile], catalogue: &Catalogue, verdict: &mut Verdict) -> Result<(), OrderError> {
    let (preview, material) = preview(Formats::ALL, files, order, catalogue)?;
    for (reading, choices) in preview.files.iter().zip(&order.files) {
        let mut report = |message: String, place| {
            verdict.notices.push(Notice { place, ..Notice::new(message).in_file(&reading.name) }.to_string());
        };
        choices.units.iter().for_each(|unit| report(format!("the customer says it is in {}.", unit.symbol()), None));
        for (layer, role) in &choices.layers {
            report(format!("the customer gives {} the role {}.", quoted(layer), role.name()), None);
        }
        reading.notices.iter().for_each(|notice| report(notice.message.clone(), notice.place.clone()));
    }
    let job = verdict.job.insert(preview.into_job(order, catalogue)?);
    let Some(claimed) = &order.quote else {
        let error = Error::new("the order has no quote.", "Submit it with the quote that the customer saw.");
        return Err((OrderFaultKind::Malformed, error));
    };
    let prices = catalogue.prices(material);
    let solution = match checked_nest(job, &claimed.solution, catalogue, &prices) {
        Ok(solution) => solution,
        Err(faults) => {
            verdict.faults = faults;
            return Ok(());
        }
    };
    let own = pricing::itemise(job, solution, &prices).map_err(|error| (OrderFaultKind::Price, error))?;
    let differences = pricing::differences(claimed, &own).into_iter();
    verdict.faults.extend(differences.map(|message| OrderFault::new(OrderFaultKind::Price, message)));
    verdict.quote = Some(own);
    Ok(())
}

/// The submitted layouts, without the claims that cannot be checked, such as a bound.
fn checked_nest(
    job: &Job,
    nest: &Solution,
    catalogue: &Catalogue,
    prices: &Prices,
) -> Result<Solution, Vec<OrderFault>> {
    let refuse = |kind, message: String| Err(vec![OrderFault::new(kind, message)]);
    // Before any geometry, so that a huge nest costs the server nothing.
    let placements: usize = nest.layouts.iter().map(|layout| layout.placements.len()).sum();
    if placements > catalogue.most_parts as usize {
        let message = format!("the nest has {placements} placements, past the limit of {}.", catalogue.most_parts);
        return refuse(OrderFaultKind::Quantity, message);
    }
    if let Some(index) = nest.layouts.iter().position(|layout| layout.placements.is_empty()) {
        return refuse(OrderFaultKind::Nest, format!("layouts[{index}]: it has no parts."));
    }
    if let Some(entry) = nest.unplaced.first() {
        let message = format!("the nest leaves out {} of {}.", entry.quantity, quoted(&entry.part));
        return refuse(OrderFaultKind::Unplaced, message);
    }
    let report = Checker::new(job).check(nest);
    if !report.is_valid() {
        let kind = |kind| if kind == FaultKind::Count { OrderFaultKind::Quantity } else { OrderFaultKind::Nest };
        return Err(report.faults.iter().map(|fault| OrderFault::new(kind(fault.kind), fault)).collect());
    }
    if let Some([first, second]) = pricing::mergeable_layouts(job, nest, prices) {
        let other = if first == second { "its repeat".into() } else { format!("layouts[{second}]") };
        return refuse(OrderFaultKind::Nest, format!("layouts[{first}]: it fits on one sheet with {other}."));
    }
    let Solution { method, seed, work, layouts, .. } = nest.clone();
    Ok(Solution { method, seed, work, layouts, density: report.figures.density, ..Solution::default() })
}
