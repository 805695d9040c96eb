//! The passes of a whole job under one fitting function: fill the sheets, then shorten the emptiest one, or the roll.

use super::length::LengthSearch;
use crate::construct::one_pass::{FittingFunction, NoFitTable, Pass, PassSchedule, PassState, SheetFilling};
use crate::instance::{Container, Instance};
use crate::model::Goal;
use crate::search::Run;

/// The first length tried on a roll is the one that the parts' hulls would fill to this share.
const FIRST_DENSITY: f64 = 0.8;

/// Ever shorter versions of one sheet or roll, which must take all of `copies`.
struct Shortening {
    search: LengthSearch,
    stock_type: u32,
    copies: Vec<u32>,
}

pub struct JobSchedule {
    /// On a roll it stays empty.
    pub filling: SheetFilling,
    shortening: Option<Shortening>,
    has_shortened: bool,
}

impl JobSchedule {
    /// For a roll, `longest_roll` is the most that it tries.
    pub fn new(fit: FittingFunction, instance: &Instance, longest_roll: Option<f64>) -> Self {
        let shortening = longest_roll.map(|longest| Shortening::of_roll(instance, longest));
        Self { filling: SheetFilling::new(fit, instance), shortening, has_shortened: false }
    }

    /// Whether it has offered a plan for the whole job.
    pub fn has_offered(&self) -> bool {
        self.filling.is_complete || self.has_shortened
    }

    /// Takes the emptiest sheet out of the plan, since a pass has spread its parts to all four corners.
    fn shortening_of_emptiest(&mut self, instance: &Instance) -> Option<Shortening> {
        let sheets = self.filling.plan.iter_mut().filter(|_| instance.job.goal() == Goal::Sheets);
        let sheet = sheets.min_by(|one, other| one.filled_area(instance).total_cmp(&other.filled_area(instance)))?;
        sheet.repeat -= 1;
        let (stock_type, copies) = (sheet.stock_type, instance.counts(&sheet.pieces));
        let length = sheet.end(instance) - instance.stock_type(stock_type).walls.min.x;
        let search = LengthSearch::below(least_length(instance, stock_type, &copies), length);
        Some(Shortening { search, stock_type, copies })
    }
}

impl PassSchedule for JobSchedule {
    fn next_pass(&mut self, mut finished: Option<PassState>, table: &NoFitTable, run: &mut Run) -> Option<Pass> {
        let instance = table.instance;
        if self.shortening.is_none() {
            if let Some(pass) = self.filling.next_pass(finished.take(), table, run) {
                return Some(pass);
            }
            self.shortening = self.shortening_of_emptiest(instance);
        }
        let Shortening { search, stock_type, copies } = self.shortening.as_mut()?;
        let start = instance.stock_type(*stock_type).walls.min.x;
        match finished {
            Some(mut state) if state.has_placed_all() => {
                state.sheet.shift_left(instance);
                search.succeeded(state.sheet.end(instance).min(state.container.end) - start);
                self.has_shortened = true;
                run.offer(instance.layouts(self.filling.plan.iter().chain([&state.sheet])));
            }
            // Asked again, so that it gets back its own number, to the last bit.
            Some(_) => search.failed(search.next()?),
            None => {}
        }
        let container = Container { stock_type: *stock_type, end: start + search.next()? };
        Some(Pass::new(PassState::new(self.filling.fit, container, copies.clone(), table), true, run))
    }
}

impl Shortening {
    fn of_roll(instance: &Instance, longest: f64) -> Self {
        let (part_types, gap) = (&instance.part_types, instance.spacing.gap);
        let copies: Vec<u32> = part_types.iter().map(|part_type| part_type.demand).collect();
        let hulls = part_types.iter().map(|part_type| (part_type.hull_area.sqrt() + gap, f64::from(part_type.demand)));
        let area: f64 = hulls.map(|(side, count)| side * side * count).sum();
        let first = area / (instance.stock_types[0].walls.size().y + gap) / FIRST_DENSITY;
        let search = LengthSearch::starting_at(least_length(instance, 0, &copies), first, longest);
        Self { search, stock_type: 0, copies }
    }
}

/// The length between the walls that `copies` need for their area, and for the longest of them.
fn least_length(instance: &Instance, stock_type: u32, copies: &[u32]) -> f64 {
    let area: f64 =
        instance.part_types.iter().zip(copies).map(|(part_type, count)| part_type.area * f64::from(*count)).sum();
    let present = (0..copies.len()).filter(|&part_type| copies[part_type] > 0);
    let shortest_orientations =
        present.filter_map(|part_type| instance.least_length(part_type, instance.whole_container(stock_type)));
    shortest_orientations.fold(area / instance.stock_type(stock_type).walls.size().y, f64::max)
}
