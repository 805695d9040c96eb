//! The slice model with its binaries kept out of the linear programme.
//!
//! A node lists the slices still open to each pair. Spans between the items close those that are out of reach. The
//! programme has only the length and the centres, and takes in a facet once a pair is down to the slice that has it.
//! A node branches on a pair that its programme leaves outside every open slice, with a child for each of them.

use std::sync::Arc;

use super::formulation::{Formulation, Pairing, Positions, orientation_pairs, pairs};
use super::slices::Slice;
use super::spans::{Closed, Spans};
use super::trace;
use crate::geometry::{Bounds, Point};
use crate::instance::Piece;
use crate::methods::exact::cutoff;
use crate::mip::{Failure, Model, Relaxation, Row};
use crate::search::branch_and_bound::{Problem, Visit};

/// Spans can creep towards their limit for ever.
const MOST_PASSES: usize = 12;
/// The least narrowing of a span that is worth passing on, on a roll 100 wide.
const LEAST_NARROWING: f64 = 1e-4;

struct Pair<'a> {
    first: usize,
    second: usize,
    /// Where its slices start in `State::is_open`.
    offset: usize,
    /// By the first item's turn, then the second's.
    pairings: Vec<&'a Pairing>,
}

pub struct Projected<'a> {
    formulation: &'a Formulation<'a>,
    follows_priorities: bool,
    pairs: Vec<Pair<'a>>,
    slice_count: usize,
    model: Model,
    positions: Positions,
}

#[derive(Clone)]
pub struct State {
    /// For each item, the index of its orientation once that is chosen.
    turns: Vec<Option<u16>>,
    is_open: Vec<bool>,
    spans: [Spans; 2],
    /// The window that each pair's slices were last held against.
    windows: Vec<Bounds>,
    relaxation: Option<Arc<Relaxation>>,
}

#[derive(Clone, Copy)]
pub enum Choice {
    Root,
    Turn { item: usize, turn: usize },
    Slice { pair: usize, slice: usize },
}

enum Branching {
    Turn { item: usize },
    Slices { pair: usize },
}

impl From<Closed> for Failure {
    fn from(_: Closed) -> Self {
        Self::Infeasible
    }
}

impl<'a> Projected<'a> {
    pub fn new(formulation: &'a Formulation<'a>, follows_priorities: bool) -> Self {
        let (items, mut slice_count) = (&formulation.items, 0);
        let pair = |(first, second): (usize, usize)| {
            let pairings: Vec<_> =
                orientation_pairs(&items[first], &items[second]).map(|key| &formulation.pairings[&key]).collect();
            let offset = slice_count;
            slice_count += pairings.iter().map(|pairing| pairing.slices.len()).max().unwrap_or(0);
            Pair { first, second, offset, pairings }
        };
        let pairs = pairs(items.len()).map(pair).collect();
        let mut model = Model::default();
        let positions = formulation.positions(&mut model, 0.0, |item| &items[item].orientations);
        Self { formulation, follows_priorities, pairs, slice_count, model, positions }
    }

    pub fn root(&self) -> (Arc<State>, Choice) {
        let items = &self.formulation.items;
        let state = State {
            turns: items.iter().map(|item| (item.orientations.len() == 1).then_some(0)).collect(),
            is_open: vec![true; self.slice_count],
            spans: [Spans::new(items.len()), Spans::new(items.len())],
            windows: vec![Bounds::EMPTY; self.pairs.len()],
            relaxation: None,
        };
        (Arc::new(state), Choice::Root)
    }

    fn orientations(&self, state: &State, item: usize) -> &[u32] {
        let orientations = &self.formulation.items[item].orientations;
        state.turns[item].map_or(orientations, |turn| &orientations[turn.into()..=turn.into()])
    }

    /// Absent until both items have an orientation.
    fn pairing(&self, state: &State, pair: &Pair<'a>) -> Option<&'a Pairing> {
        let [one, other] = [state.turns[pair.first]?, state.turns[pair.second]?].map(usize::from);
        Some(pair.pairings[one * self.formulation.items[pair.second].orientations.len() + other])
    }

    fn open_slices<'b>(
        &self,
        state: &'b State,
        pair: &Pair<'a>,
    ) -> impl Iterator<Item = (usize, &'a Slice)> + use<'a, 'b> {
        let (slices, is_open) =
            (self.pairing(state, pair).map(|pairing| &pairing.slices), &state.is_open[pair.offset..]);
        slices.into_iter().flatten().enumerate().filter(move |(number, _)| is_open[*number])
    }

    fn way(&self, pair: &Pair, values: &[f64]) -> Point {
        self.positions.at(pair.second, values) - self.positions.at(pair.first, values)
    }

    fn apply(&self, state: &mut State, choice: Choice) -> Result<(), Closed> {
        match choice {
            Choice::Root => {
                for (number, item) in self.formulation.items.iter().enumerate() {
                    if let Some(twin) = item.twin {
                        state.spans[1].narrow(twin, number, (0.0, f64::INFINITY), 0.0)?;
                    }
                }
            }
            Choice::Turn { item, turn } => state.turns[item] = Some(turn as u16),
            Choice::Slice { pair, slice } => {
                let (offset, end) = (self.pairs[pair].offset, self.pairs.get(pair + 1).map(|next| next.offset));
                state.is_open[offset..end.unwrap_or(self.slice_count)].fill(false);
                (state.is_open[offset + slice], state.windows[pair]) = (true, Bounds::EMPTY);
            }
        }
        Ok(())
    }

    /// Closes the slices that no layout within `length` can use, and narrows the spans to those that are left.
    fn propagate(&self, state: &mut State, length: f64, work: &mut u64) -> Result<(), Closed> {
        for item in 0..self.formulation.items.len() {
            let (range, origin) =
                (self.formulation.range(self.orientations(state, item), length), state.spans[0].origin());
            narrow(state, origin, item, range, 0.0)?;
        }
        for _ in 0..MOST_PASSES {
            let mut has_narrowed = false;
            *work += 1 + self.pairs.len() as u64 / 40;
            for (number, pair) in self.pairs.iter().enumerate() {
                let [x, y] = [0, 1].map(|axis| state.spans[axis].between(pair.first, pair.second));
                let window = Bounds { min: Point::new(x.0, y.0), max: Point::new(x.1, y.1) };
                let Some(pairing) = self.pairing(state, pair).filter(|_| window != state.windows[number]) else {
                    continue;
                };
                state.windows[number] = window;
                let mut reach = Bounds::EMPTY;
                for (slice, is_open) in pairing.slices.iter().zip(&mut state.is_open[pair.offset..]) {
                    match is_open.then(|| slice.bounds_within(window)).flatten() {
                        Some(bounds) => reach = reach.joined(bounds),
                        None => *is_open = false,
                    }
                }
                if reach == Bounds::EMPTY {
                    return Err(Closed);
                }
                has_narrowed |= narrow(state, pair.first, pair.second, reach, LEAST_NARROWING)?;
            }
            if !has_narrowed {
                break;
            }
        }
        Ok(())
    }

    /// The row that `values` break most, among the walls of items with an orientation and the facets of pairs with one slice.
    fn broken_row(&self, state: &State, values: &[f64]) -> Option<Row> {
        let mut worst = (self.formulation.touch, None);
        for pair in &self.pairs {
            let mut open = self.open_slices(state, pair);
            let (Some((_, slice)), None) = (open.next(), open.next()) else { continue };
            let way = self.way(pair, values);
            for facet in &slice.facets {
                if facet.excess(way) > worst.0 {
                    let row = Row::at_most(self.positions.along(facet.normal, pair.first, pair.second), facet.limit);
                    worst = (facet.excess(way), Some(row));
                }
            }
        }
        let turned =
            |(number, item): (usize, &super::formulation::Item)| (item.orientations.len() > 1).then_some(number);
        let walls = self.formulation.items.iter().enumerate().filter_map(turned).flat_map(|item| {
            let (range, [x, y]) =
                (self.formulation.range(self.orientations(state, item), 0.0), self.positions.centres[item]);
            [
                Row::at_most([(x, -1.0)], -range.min.x),
                Row::at_most([(y, -1.0)], -range.min.y),
                Row::at_most([(y, 1.0)], range.max.y),
                Row::at_most([(x, 1.0), (self.positions.length, -1.0)], range.max.x),
            ]
        });
        worst.1.or_else(|| walls.into_iter().find(|row| row.excess(values) > self.formulation.touch))
    }

    /// Solves the node's programme from its parent's, and gives the values.
    fn relax(&self, state: &mut State, visit: &mut Visit<Self>) -> Result<Vec<f64>, Failure> {
        let mut relaxation = match state.relaxation.take() {
            Some(parent) => parent,
            None => Arc::new(Relaxation::new(&self.model, &mut visit.work)?),
        };
        // No row is needed twice, so more rounds than rows mean that the simplex cannot meet our tolerance.
        for _ in 0..=8 * (self.pairs.len() + self.formulation.items.len()) {
            let values = relaxation.values();
            visit.value = visit.value.max(relaxation.objective());
            match self.broken_row(state, &values).filter(|_| visit.value < visit.cutoff) {
                Some(row) => relaxation = Arc::new(Arc::unwrap_or_clone(relaxation).with_row(&row, &mut visit.work)?),
                None => {
                    state.relaxation = Some(relaxation);
                    return Ok(values);
                }
            }
        }
        Err(Failure::Unsettled)
    }

    /// Absent if the values are a layout.
    fn branching(&self, state: &State, values: &[f64]) -> Option<Branching> {
        let unturned = state.turns.iter().position(Option::is_none);
        let overlap = |(number, pair): (usize, &Pair<'a>)| {
            let way = self.way(pair, values);
            let depth = self.open_slices(state, pair).map(|(_, slice)| slice.excess(way)).reduce(f64::min)?;
            (depth > self.formulation.touch).then_some((number, depth))
        };
        let mut overlaps = self.pairs.iter().enumerate().filter_map(overlap);
        let chosen = match self.follows_priorities {
            true => overlaps.next().filter(|(pair, _)| unturned.is_none_or(|item| self.pairs[*pair].second < item)),
            false => overlaps.max_by(|one, other| one.1.total_cmp(&other.1)),
        };
        chosen.map(|(pair, _)| Branching::Slices { pair }).or(unturned.map(|item| Branching::Turn { item }))
    }

    fn pieces(&self, state: &State, values: &[f64]) -> Vec<Piece> {
        let orientations = (0..self.formulation.items.len()).map(|item| self.orientations(state, item)[0]);
        self.formulation.pieces(orientations, &self.positions, values)
    }

    fn choices(&self, state: &State, values: &[f64], branching: &Branching) -> Vec<Choice> {
        match *branching {
            Branching::Turn { item } => {
                (0..self.formulation.items[item].orientations.len()).map(|turn| Choice::Turn { item, turn }).collect()
            }
            Branching::Slices { pair } => {
                let way = self.way(&self.pairs[pair], values);
                let mut open: Vec<_> = self.open_slices(state, &self.pairs[pair]).collect();
                open.sort_by(|one, other| one.1.excess(way).total_cmp(&other.1.excess(way)));
                open.into_iter().map(|(slice, _)| Choice::Slice { pair, slice }).collect()
            }
        }
    }

    fn tell(&self, state: &State, values: &[f64], branching: Option<&Branching>, visit: &mut Visit<Self>) {
        let (formulation, pieces) = (self.formulation, self.pieces(state, values));
        let length = visit.value / formulation.scale;
        visit.step = Some(match branching {
            _ if visit.value >= visit.cutoff => trace::too_long(formulation, &pieces, length),
            None => trace::layout(formulation, &pieces, length),
            Some(&Branching::Turn { item }) => trace::turn(formulation, &pieces, length, item),
            Some(&Branching::Slices { pair }) => {
                let pair = &self.pairs[pair];
                let is_open = &state.is_open[pair.offset..];
                trace::slices(formulation, &pieces, length, [pair.first, pair.second], is_open)
            }
        });
    }
}

fn narrow(state: &mut State, from: usize, to: usize, reach: Bounds, least_gain: f64) -> Result<bool, Closed> {
    let [x, y] = &mut state.spans;
    let has_narrowed = x.narrow(from, to, (reach.min.x, reach.max.x), least_gain)?;
    Ok(y.narrow(from, to, (reach.min.y, reach.max.y), least_gain)? || has_narrowed)
}

impl Problem for Projected<'_> {
    type Node = (Arc<State>, Choice);
    type Leaf = Vec<Piece>;

    const MOST_OPEN: usize = 2000;

    fn cutoff(&self, best: f64) -> f64 {
        cutoff(best)
    }

    fn expand(&self, (parent, choice): Self::Node, visit: &mut Visit<Self>) {
        let mut state = Arc::unwrap_or_clone(parent);
        let length = visit.cutoff.min(self.formulation.lengths.1);
        let narrowed =
            self.apply(&mut state, choice).and_then(|()| self.propagate(&mut state, length, &mut visit.work));
        let values = match narrowed.map_err(Failure::from).and_then(|()| self.relax(&mut state, visit)) {
            Ok(values) => values,
            Err(Failure::Unsettled) => return visit.is_abandoned = true,
            Err(Failure::Infeasible) => {
                visit.value = f64::INFINITY;
                if visit.wants_step {
                    let values = state.relaxation.as_ref().map(|parent| parent.values());
                    let pieces = values.map(|values| self.pieces(&state, &values)).unwrap_or_default();
                    visit.step = Some(trace::no_room(self.formulation, &pieces, length / self.formulation.scale));
                }
                return;
            }
        };
        let branching = self.branching(&state, &values);
        if visit.wants_step {
            self.tell(&state, &values, branching.as_ref(), visit);
        }
        match branching {
            _ if visit.value >= visit.cutoff => {}
            None => visit.found = Some((visit.value, self.pieces(&state, &values))),
            Some(branching) => {
                let choices = self.choices(&state, &values, &branching);
                let state = Arc::new(state);
                visit.children.extend(choices.into_iter().map(|choice| (visit.value, (state.clone(), choice))));
            }
        }
    }
}
