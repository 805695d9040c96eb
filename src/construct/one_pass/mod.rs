//! `one-pass`: each part goes, once and for all, where it costs the others the least free area for its size.
//!
//! Source: Kierkosz and Łuczak, "A one-pass heuristic for nesting problems", sections 3.1 to 3.3.
//! Departures, with their reasons in `docs/methods/one-pass.md`: (1) exact fits are placing points; (2) parts may
//! have holes, a gap, a mirror image and a value; (3) a roll, and the emptiest sheet, are shortened by a search over
//! lengths; (4) of several stocks the best buy is taken; (5) parts with many corners are covered by simpler polygons;
//! (6) if the budget ends before any plan is whole, what is left is set in columns.

mod fit;
mod free;
mod length;
mod order;
mod overlap;
mod pass;
mod scorer;
mod shapes;
mod state;
mod trace;

use fit::Fit;
use order::Order;
use shapes::Shapes;

use super::columns::{in_columns, offer_completed};
use crate::instance::{Instance, Remaining, Sheet};
use crate::model::{Error, Goal};
use crate::search::{Method, Run, Setting, SettingValues, require_plain};

const FIT: Setting = Setting {
    key: "fit",
    summary: "The fitting function; without one, all eight run and the best result is kept.",
    values: SettingValues::Choice { choices: &fit::NAMES },
    default: None,
};

pub const METHOD: Method = Method {
    name: "one-pass",
    summary: "Places each part once, where it costs the others the least room (Kierkosz and Łuczak).",
    settings: &[FIT],
    nest,
    linear_model: None,
};

/// No roll is tried that is longer than this many times what the parts' boxes need in columns.
const LONGEST_ROLL: f64 = 2.0;

/// The rough microseconds that starting a pass takes.
const EFFORT_PER_ORIENTATION: u64 = 2;

/// Of the passes that run side by side. To make and to free more of them would hold up the answer to a stop.
const MOST_REGIONS: usize = 32_000;

fn nest(run: &mut Run) -> Result<(), Error> {
    require_plain(run.job, METHOD.name)?;
    let fits = FIT.choice(run.options)?.map_or(fit::BY_PROMISE.to_vec(), |index| vec![index]);
    let instance = &run.instance()?;
    let (remaining, goal) = (Remaining::after([], instance), run.job.goal());
    if instance.stock_types.is_empty() || !remaining.has_copies() {
        run.offer(Vec::new());
        return Ok(());
    }
    let roll = (goal == Goal::Length).then(|| {
        let ends = in_columns(Vec::new(), instance).into_iter().map(|sheet| sheet.end(instance));
        LONGEST_ROLL * ends.fold(0.0, f64::max)
    });
    let sizes = instance.stock_types.iter().map(|stock_type| stock_type.walls.size());
    let shapes = Shapes::new(instance, sizes.map(|size| roll.unwrap_or(size.x).max(size.y)).fold(0.0, f64::max));
    let order = |fit| roll.map_or_else(|| Order::on_sheets(fit, instance), |most| Order::on_roll(fit, instance, most));
    let mut orders: Vec<Order> = fits.into_iter().map(Fit).map(order).collect();
    for together in orders.chunks_mut((MOST_REGIONS / instance.orientations.len().max(1)).max(1)) {
        work_through(together, &shapes, run, 1.0);
        if run.is_past(1.0) {
            break;
        }
    }
    if !orders.iter().any(|order| order.has_offered) {
        offer_drafts(&orders, instance, run);
    }
    Ok(())
}

/// The patterns that the most promising fitting function settles by the share `until`, as a start for another
/// method. The stock types must be clean rectangles.
pub fn first_patterns(run: &mut Run, instance: &Instance, until: f64) -> Vec<Sheet> {
    let sizes = instance.stock_types.iter().map(|stock_type| stock_type.walls.size());
    let shapes = Shapes::new(instance, sizes.map(|size| size.x.max(size.y)).fold(0.0, f64::max));
    let mut order = Order::on_sheets(Fit(fit::BY_PROMISE[0]), instance);
    order.shortens = false;
    work_through(std::slice::from_mut(&mut order), &shapes, run, until);
    order.plan
}

fn work_through(orders: &mut [Order], shapes: &Shapes, run: &mut Run, until: f64) {
    loop {
        for order in orders.iter_mut() {
            order.advance(shapes, run);
            if !run.may_continue(EFFORT_PER_ORIENTATION * shapes.instance.orientations.len() as u64) {
                return;
            }
        }
        let mut tasks = Vec::new();
        orders.iter_mut().flat_map(|order| &mut order.pass).for_each(|pass| pass.tasks(&mut tasks));
        // The fewest sheets can still be bettered by a shorter last one.
        if tasks.is_empty() || run.is_past(until) || (run.job.goal() != Goal::Sheets && run.incumbent.is_optimal()) {
            return;
        }
        run.round(&mut tasks, until, |task, counter| task.run(shapes, counter));
    }
}

/// Offers the settled patterns of the order that got farthest, followed by columns, with or without its open sheet.
fn offer_drafts(orders: &[Order], instance: &Instance, run: &mut Run) {
    let open_sheet = |order: &Order| order.pass.as_ref().map(|pass| pass.sheet.clone());
    let progress = |order: &Order| -> f64 {
        let sheets = order.plan.iter().cloned().chain(open_sheet(order));
        sheets.map(|sheet| sheet.filled_area(instance) * f64::from(sheet.repeat)).sum()
    };
    let Some(order) = orders.iter().max_by(|one, other| progress(one).total_cmp(&progress(other))) else { return };
    let open = open_sheet(order).filter(|sheet| run.job.goal() != Goal::Length && !sheet.pieces.is_empty());
    for open in std::iter::once(None).chain(open.map(Some)) {
        offer_completed(run, instance, order.plan.iter().cloned().chain(open).collect());
    }
}
