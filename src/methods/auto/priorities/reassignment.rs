//! Local search on which sheet each part lies on, by shift and swap moves that keep every group whole.
//!
//! A move is drawn and ranked on areas alone. Only if it would be a gain does the separator make room for it, on one
//! sheet at a time.

use rand::RngExt;
use rand::seq::IndexedRandom;

use super::rules::{RankedPlan, SheetRules};
use crate::instance::{Arrangement, Instance, LevelOfDetail, Piece, Remaining, Sheet};
use crate::methods::auto::context::{SearchContext, SeparationPolicy};
use crate::methods::auto::exchange::AREA_SLACK;
use crate::overlap::separator::{Separation, SeparatorSettings};
use crate::search::Random;

/// A worker is idle once so many moves in a row are no gain.
const DRAWS: u32 = 400;

/// Pieces or groups that make way for the one that moves: a number that halves in likelihood, up to this.
const MOST_DISPLACED: u32 = 6;

/// That those go to a third sheet, whose own then make way: an ejection chain.
const CHAIN_CHANCE: f64 = 0.3;

/// That a move brings in a copy that the plan lacks, while there are any.
const MISSING_CHANCE: f64 = 0.7;

const SETTINGS: SeparatorSettings = SeparatorSettings { most_idle_sweeps: 40, sampling_chance: 1.0 };

/// Improves a plan up to the share `until`, and offers each gain.
pub fn reassign(search: &mut SearchContext, rules: &SheetRules, plan: Vec<Sheet>, until: f64) -> Vec<Sheet> {
    let instance = search.instance;
    let level = if instance.is_detailed() { LevelOfDetail::Fine } else { LevelOfDetail::Coarse };
    let mut best = RankedPlan::by_area(plan, rules, instance);
    let mut workers = search.workers(|_| Reassignment { instance, rules, plan: best.clone(), trial: Vec::new() });
    while !search.run.is_past(until) && !search.run.is_solved() && workers.iter().any(|worker| !worker.is_idle) {
        search.round(&mut workers, level, until);
        for worker in &workers {
            if worker.policy.plan.rank.beats(&best.rank) {
                best = worker.policy.plan.clone();
                search.offer(&best.sheets);
            }
        }
        for worker in workers.iter_mut().filter(|worker| best.rank.beats(&worker.policy.plan.rank)) {
            (worker.policy.plan, worker.policy.trial, worker.is_idle) = (best.clone(), Vec::new(), false);
            worker.interrupt();
        }
    }
    best.sheets
}

struct Reassignment<'a> {
    instance: &'a Instance<'a>,
    rules: &'a SheetRules,
    plan: RankedPlan,
    /// The plan after the move under way, in which the pieces that change sheets have no place yet.
    trial: Vec<Sheet>,
}

fn has_unplaced(sheet: &Sheet) -> bool {
    sheet.pieces.iter().any(|piece| piece.container == Piece::UNPLACED)
}

/// Makes one copy of a repeated sheet a sheet of its own, and gives its index.
fn single_copy(plan: &mut Vec<Sheet>, index: usize) -> usize {
    if plan[index].repeat == 1 {
        return index;
    }
    plan[index].repeat -= 1;
    plan.push(Sheet { repeat: 1, ..plan[index].clone() });
    plan.len() - 1
}

fn any_index(count: usize, random: &mut Random) -> Option<usize> {
    (count > 0).then(|| random.random_range(0..count as u32) as usize)
}

impl Reassignment<'_> {
    /// The least urgent of two pieces, or the most urgent.
    fn draw_piece(&self, sheet: &Sheet, wants_urgent: bool, random: &mut Random) -> Option<usize> {
        let [one, other] = [any_index(sheet.pieces.len(), random)?, any_index(sheet.pieces.len(), random)?];
        let level = |index: usize| self.rules.level(self.instance.part_number(&sheet.pieces[index]));
        Some(if (level(one) < level(other)) == wants_urgent { one } else { other })
    }

    /// Takes a piece off a sheet, with the rest of its group. A pinned group stays.
    fn take(&self, sheet: &mut Sheet, index: usize) -> Option<Vec<Piece>> {
        let part_type = self.instance.part_number(&sheet.pieces[index]);
        if self.rules.group_of(part_type).is_some_and(|group| group.pinned_on.is_some()) {
            return None;
        }
        let mut taken = vec![sheet.pieces.remove(index)];
        taken.extend(
            sheet.pieces.extract_if(.., |piece| self.rules.are_grouped(part_type, self.instance.part_number(piece))),
        );
        Some(taken.into_iter().map(|piece| Piece::unplaced(piece.orientation)).collect())
    }

    /// A copy that the plan lacks, with the rest of its group. A group that is partly placed stays as it is.
    fn draw_missing(&self, remaining: &Remaining, random: &mut Random) -> Option<Vec<Piece>> {
        let missing: Vec<usize> = (0..remaining.copies.len()).filter(|&number| remaining.copies[number] > 0).collect();
        let part_type = [*missing.choose(random)?, *missing.choose(random)?]
            .into_iter()
            .min_by_key(|&one| self.rules.level(one))?;
        let copy = |number: usize| Piece::unplaced(self.instance.part_types[number].orientations[0]);
        let Some(group) = self.rules.group_of(part_type) else { return Some(vec![copy(part_type)]) };
        let is_absent = |&number: &usize| remaining.copies[number] == self.instance.part_types[number].demand;
        let may_fit = self.instance.stock_types.iter().any(|stock| group.area <= stock.capacity * (1.0 + AREA_SLACK));
        let copies =
            group.part_types.iter().flat_map(|&number| (0..remaining.copies[number]).map(move |_| copy(number)));
        (may_fit && group.part_types.iter().all(is_absent)).then(|| copies.collect())
    }

    /// Moves a piece or group from its sheet, or from among the unplaced, to another or a new sheet. What makes way for
    /// it goes where it came from.
    fn draw_move(&self, random: &mut Random) -> Option<Vec<Sheet>> {
        let (instance, mut plan) = (self.instance, self.plan.sheets.clone());
        let (remaining, count) = (Remaining::after(&plan, instance), plan.len());
        let (source, moved) = if remaining.has_copies() && random.random_bool(MISSING_CHANCE) {
            (None, self.draw_missing(&remaining, random)?)
        } else {
            let area = |index: &usize| plan[*index].filled_area(instance);
            let emptiest = (0..count).min_by(|one, other| area(one).total_cmp(&area(other)))?;
            let source = single_copy(&mut plan, if random.random() { emptiest } else { any_index(count, random)? });
            let piece = self.draw_piece(&plan[source], true, random)?;
            (Some(source), self.take(&mut plan[source], piece)?)
        };
        let target = match any_index(count + 1, random)? {
            known if known < count => single_copy(&mut plan, known),
            _ => {
                let in_hand =
                    any_index(remaining.stock_types.len(), random).filter(|&one| remaining.stock_types[one] > 0);
                plan.push(Sheet::new(in_hand? as u32, Vec::new()));
                plan.len() - 1
            }
        };
        let pinned_on = self.rules.group_of(instance.part_number(moved.first()?)).and_then(|group| group.pinned_on);
        if source == Some(target) || pinned_on.is_some_and(|number| number != plan[target].stock_type) {
            return None;
        }
        let mut displaced = self.put(&mut plan[target], moved, random)?;
        if !displaced.is_empty() && random.random_bool(CHAIN_CHANCE) {
            let third = single_copy(&mut plan, any_index(count, random)?);
            displaced = self.put(&mut plan[third], displaced, random)?;
        }
        let Some(source) = source else { return Some(plan) };
        plan[source].pieces.extend(displaced);
        (!self.is_overfull(&plan[source], 0.0)).then_some(plan)
    }

    fn is_overfull(&self, sheet: &Sheet, more_area: f64) -> bool {
        let capacity = self.instance.stock_type(sheet.stock_type).capacity;
        sheet.filled_area(self.instance) + more_area > capacity * (1.0 + AREA_SLACK)
    }

    /// Adds pieces to a sheet, and gives those that make way: as many as their area needs, and at times a few more.
    fn put(&self, sheet: &mut Sheet, pieces: Vec<Piece>, random: &mut Random) -> Option<Vec<Piece>> {
        let (area, mut displaced) = (self.instance.area_of(&pieces), Vec::new());
        let mut spare = random.random::<u32>().trailing_zeros().min(MOST_DISPLACED);
        while self.is_overfull(sheet, area) || (spare > 0 && !sheet.pieces.is_empty()) {
            spare -= u32::from(!self.is_overfull(sheet, area));
            let piece = self.draw_piece(sheet, false, random)?;
            displaced.extend(self.take(sheet, piece)?);
        }
        sheet.pieces.extend(pieces);
        Some(displaced)
    }

    /// The fullest sheet that is still to be separated, since that is the likeliest to fail.
    fn next_sheet(&self) -> Option<usize> {
        let open = (0..self.trial.len()).filter(|&index| has_unplaced(&self.trial[index]));
        let area = |index: &usize| self.trial[*index].filled_area(self.instance);
        open.max_by(|one, other| area(one).total_cmp(&area(other)))
    }
}

impl SeparationPolicy for Reassignment<'_> {
    fn attempt(&mut self, random: &mut Random) -> Option<(Arrangement, SeparatorSettings)> {
        if self.trial.is_empty() {
            let moves = (0..DRAWS).filter_map(|_| self.draw_move(random));
            let mut ranked = moves.map(|plan| RankedPlan::by_area(plan, self.rules, self.instance));
            self.trial = ranked.find(|trial| trial.rank.beats(&self.plan.rank))?.sheets;
        }
        let sheet = &self.trial[self.next_sheet()?];
        let containers = vec![self.instance.whole_container(sheet.stock_type)];
        Some((Arrangement { containers, pieces: sheet.pieces.clone() }, SETTINGS))
    }

    fn learn(&mut self, separation: Separation) {
        let Some(index) = self.next_sheet().filter(|_| separation.overlap == 0.0) else { return self.trial.clear() };
        self.trial[index].pieces = separation.arrangement.pieces;
        if self.next_sheet().is_none() {
            self.plan = RankedPlan::by_area(std::mem::take(&mut self.trial), self.rules, self.instance);
        }
    }
}
