//! The slice model with its binaries kept out of the linear programme.
//!
//! A node lists the slices still open to each pair. Bounds on the offsets between items close those that are out of
//! reach. The programme has only the length and the centres, and adds a facet once a pair is down to the slice that has
//! it. A node branches on a pair that its programme leaves outside every open slice, with a child for each of them.

use std::sync::Arc;

use super::formulation::{Formulation, PairSlices, PositionVariables, orientation_pairs, pairs};
use super::offset_bounds::{EmptyInterval, OffsetBounds};
use super::slices::Slice;
use super::trace;
use crate::geometry::{Bounds, Point};
use crate::instance::Piece;
use crate::methods::model_based::cutoff;
use crate::mip::{LinearModel, LpFailure, LpRelaxation, Row};
use crate::search::branch_and_bound::{Expansion, Problem};

/// Bounds can creep towards their limit for ever.
const MOST_PASSES: usize = 12;
/// The least narrowing of an interval that is worth passing on, on a roll 100 wide.
const LEAST_NARROWING: f64 = 1e-4;

struct ItemPair<'a> {
    first: usize,
    second: usize,
    /// Where its slices start in `NodeState::is_open`.
    first_slice: usize,
    /// By the first item's orientation, then the second's.
    pairings: Vec<&'a PairSlices>,
}

pub struct ProjectedProblem<'a> {
    formulation: &'a Formulation<'a>,
    follows_priorities: bool,
    pairs: Vec<ItemPair<'a>>,
    slice_count: usize,
    model: LinearModel,
    positions: PositionVariables,
}

#[derive(Clone)]
pub struct NodeState {
    /// For each item, the index of its orientation once that is chosen.
    chosen_orientations: Vec<Option<u16>>,
    is_open: Vec<bool>,
    offsets: [OffsetBounds; 2],
    /// The window that each pair's slices were last compared with.
    windows: Vec<Bounds>,
    relaxation: Option<Arc<LpRelaxation>>,
}

#[derive(Clone, Copy)]
pub enum Decision {
    Root,
    Orientation { item: usize, index: usize },
    Slice { pair: usize, slice: usize },
}

enum SliceBranching {
    Orientation { item: usize },
    Slices { pair: usize },
}

impl From<EmptyInterval> for LpFailure {
    fn from(_: EmptyInterval) -> Self {
        Self::Infeasible
    }
}

impl<'a> ProjectedProblem<'a> {
    pub fn new(formulation: &'a Formulation<'a>, follows_priorities: bool) -> Self {
        let (items, mut slice_count) = (&formulation.items, 0);
        let pair = |(first, second): (usize, usize)| {
            let pairings: Vec<_> =
                orientation_pairs(&items[first], &items[second]).map(|key| &formulation.pairings[&key]).collect();
            let first_slice = slice_count;
            slice_count += pairings.iter().map(|pairing| pairing.slices.len()).max().unwrap_or(0);
            ItemPair { first, second, first_slice, pairings }
        };
        let pairs = pairs(items.len()).map(pair).collect();
        let mut model = LinearModel::default();
        let positions = formulation.positions(&mut model, 0.0, |item| &items[item].orientations);
        Self { formulation, follows_priorities, pairs, slice_count, model, positions }
    }

    pub fn root(&self) -> (Arc<NodeState>, Decision) {
        let items = &self.formulation.items;
        let state = NodeState {
            chosen_orientations: items.iter().map(|item| (item.orientations.len() == 1).then_some(0)).collect(),
            is_open: vec![true; self.slice_count],
            offsets: [OffsetBounds::new(items.len()), OffsetBounds::new(items.len())],
            windows: vec![Bounds::EMPTY; self.pairs.len()],
            relaxation: None,
        };
        (Arc::new(state), Decision::Root)
    }

    fn orientations(&self, state: &NodeState, item: usize) -> &[u32] {
        let orientations = &self.formulation.items[item].orientations;
        state.chosen_orientations[item].map_or(orientations, |index| &orientations[index.into()..=index.into()])
    }

    /// Absent until both items have an orientation.
    fn pairing(&self, state: &NodeState, pair: &ItemPair<'a>) -> Option<&'a PairSlices> {
        let [one, other] =
            [state.chosen_orientations[pair.first]?, state.chosen_orientations[pair.second]?].map(usize::from);
        Some(pair.pairings[one * self.formulation.items[pair.second].orientations.len() + other])
    }

    fn open_slices<'b>(
        &self,
        state: &'b NodeState,
        pair: &ItemPair<'a>,
    ) -> impl Iterator<Item = (usize, &'a Slice)> + use<'a, 'b> {
        let (slices, is_open) =
            (self.pairing(state, pair).map(|pairing| &pairing.slices), &state.is_open[pair.first_slice..]);
        slices.into_iter().flatten().enumerate().filter(move |(number, _)| is_open[*number])
    }

    fn offset(&self, pair: &ItemPair, values: &[f64]) -> Point {
        self.positions.at(pair.second, values) - self.positions.at(pair.first, values)
    }

    fn apply(&self, state: &mut NodeState, choice: Decision) -> Result<(), EmptyInterval> {
        match choice {
            Decision::Root => {
                for (number, item) in self.formulation.items.iter().enumerate() {
                    if let Some(twin) = item.twin {
                        state.offsets[1].narrow(twin, number, (0.0, f64::INFINITY), 0.0)?;
                    }
                }
            }
            Decision::Orientation { item, index } => state.chosen_orientations[item] = Some(index as u16),
            Decision::Slice { pair, slice } => {
                let (start, end) =
                    (self.pairs[pair].first_slice, self.pairs.get(pair + 1).map(|next| next.first_slice));
                state.is_open[start..end.unwrap_or(self.slice_count)].fill(false);
                (state.is_open[start + slice], state.windows[pair]) = (true, Bounds::EMPTY);
            }
        }
        Ok(())
    }

    /// Closes the slices that no layout within `length` can use, and narrows the offset bounds to those that are left.
    fn propagate(&self, state: &mut NodeState, length: f64, work: &mut u64) -> Result<(), EmptyInterval> {
        for item in 0..self.formulation.items.len() {
            let (range, origin) =
                (self.formulation.inner_fit(self.orientations(state, item), length), state.offsets[0].origin());
            narrow(state, origin, item, range, 0.0)?;
        }
        for _ in 0..MOST_PASSES {
            let mut has_narrowed = false;
            *work += 1 + self.pairs.len() as u64 / 40;
            for (number, pair) in self.pairs.iter().enumerate() {
                let [x, y] = [0, 1].map(|axis| state.offsets[axis].between(pair.first, pair.second));
                let window = Bounds { min: Point::new(x.0, y.0), max: Point::new(x.1, y.1) };
                let Some(pairing) = self.pairing(state, pair).filter(|_| window != state.windows[number]) else {
                    continue;
                };
                state.windows[number] = window;
                let mut reach = Bounds::EMPTY;
                for (slice, is_open) in pairing.slices.iter().zip(&mut state.is_open[pair.first_slice..]) {
                    match is_open.then(|| slice.bounds_within(window)).flatten() {
                        Some(bounds) => reach = reach.joined(bounds),
                        None => *is_open = false,
                    }
                }
                if reach == Bounds::EMPTY {
                    return Err(EmptyInterval);
                }
                has_narrowed |= narrow(state, pair.first, pair.second, reach, LEAST_NARROWING)?;
            }
            if !has_narrowed {
                break;
            }
        }
        Ok(())
    }

    /// The row that `values` violate most, among the walls of items with an orientation and the facets of pairs with
    /// one slice.
    fn violated_row(&self, state: &NodeState, values: &[f64]) -> Option<Row> {
        let mut worst = (self.formulation.contact_depth, None);
        for pair in &self.pairs {
            let mut open = self.open_slices(state, pair);
            let (Some((_, slice)), None) = (open.next(), open.next()) else { continue };
            let offset = self.offset(pair, values);
            for facet in &slice.facets {
                if facet.excess(offset) > worst.0 {
                    let row = Row::at_most(self.positions.along(facet.normal, pair.first, pair.second), facet.limit);
                    worst = (facet.excess(offset), Some(row));
                }
            }
        }
        let items = &self.formulation.items;
        let walls = (0..items.len()).filter(|&item| items[item].orientations.len() > 1).flat_map(|item| {
            let (range, [x, y]) =
                (self.formulation.inner_fit(self.orientations(state, item), 0.0), self.positions.centres[item]);
            [
                Row::at_most([(x, -1.0)], -range.min.x),
                Row::at_most([(y, -1.0)], -range.min.y),
                Row::at_most([(y, 1.0)], range.max.y),
                Row::at_most([(x, 1.0), (self.positions.length, -1.0)], range.max.x),
            ]
        });
        worst.1.or_else(|| walls.into_iter().find(|row| row.excess(values) > self.formulation.contact_depth))
    }

    /// Solves the node's programme from its parent's, and gives the values.
    fn relax(&self, state: &mut NodeState, expansion: &mut Expansion<Self>) -> Result<Vec<f64>, LpFailure> {
        let mut relaxation = match state.relaxation.take() {
            Some(parent) => parent,
            None => Arc::new(LpRelaxation::new(&self.model, &mut expansion.work)?),
        };
        // No row is needed twice, so more rounds than rows mean that the simplex cannot meet our tolerance.
        for _ in 0..=8 * (self.pairs.len() + self.formulation.items.len()) {
            let values = relaxation.values();
            expansion.value = expansion.value.max(relaxation.objective());
            match self.violated_row(state, &values).filter(|_| expansion.value < expansion.cutoff) {
                Some(row) => {
                    relaxation = Arc::new(Arc::unwrap_or_clone(relaxation).with_row(&row, &mut expansion.work)?)
                }
                None => {
                    state.relaxation = Some(relaxation);
                    return Ok(values);
                }
            }
        }
        Err(LpFailure::Unsolved)
    }

    /// Absent if the values are a layout.
    fn branching(&self, state: &NodeState, values: &[f64]) -> Option<SliceBranching> {
        let undecided = state.chosen_orientations.iter().position(Option::is_none);
        let overlap = |(number, pair): (usize, &ItemPair<'a>)| {
            let offset = self.offset(pair, values);
            let depth = self.open_slices(state, pair).map(|(_, slice)| slice.excess(offset)).reduce(f64::min)?;
            (depth > self.formulation.contact_depth).then_some((number, depth))
        };
        let mut overlaps = self.pairs.iter().enumerate().filter_map(overlap);
        let chosen = match self.follows_priorities {
            true => overlaps.next().filter(|(pair, _)| undecided.is_none_or(|item| self.pairs[*pair].second < item)),
            false => overlaps.max_by(|one, other| one.1.total_cmp(&other.1)),
        };
        chosen
            .map(|(pair, _)| SliceBranching::Slices { pair })
            .or(undecided.map(|item| SliceBranching::Orientation { item }))
    }

    fn pieces(&self, state: &NodeState, values: &[f64]) -> Vec<Piece> {
        let orientations = (0..self.formulation.items.len()).map(|item| self.orientations(state, item)[0]);
        self.formulation.pieces(orientations, &self.positions, values)
    }

    fn choices(&self, state: &NodeState, values: &[f64], branching: &SliceBranching) -> Vec<Decision> {
        match *branching {
            SliceBranching::Orientation { item } => (0..self.formulation.items[item].orientations.len())
                .map(|index| Decision::Orientation { item, index })
                .collect(),
            SliceBranching::Slices { pair } => {
                let offset = self.offset(&self.pairs[pair], values);
                let mut open: Vec<_> = self.open_slices(state, &self.pairs[pair]).collect();
                open.sort_by(|one, other| one.1.excess(offset).total_cmp(&other.1.excess(offset)));
                open.into_iter().map(|(slice, _)| Decision::Slice { pair, slice }).collect()
            }
        }
    }

    fn describe(
        &self,
        state: &NodeState,
        values: &[f64],
        branching: Option<&SliceBranching>,
        expansion: &mut Expansion<Self>,
    ) {
        let (formulation, pieces) = (self.formulation, self.pieces(state, values));
        let length = expansion.value / formulation.scale;
        expansion.step = Some(match branching {
            _ if expansion.value >= expansion.cutoff => trace::too_long(formulation, &pieces, length),
            None => trace::layout(formulation, &pieces, length),
            Some(&SliceBranching::Orientation { item }) => trace::orientations(formulation, &pieces, length, item),
            Some(&SliceBranching::Slices { pair }) => {
                let pair = &self.pairs[pair];
                let is_open = &state.is_open[pair.first_slice..];
                trace::slices(formulation, &pieces, length, [pair.first, pair.second], is_open)
            }
        });
    }
}

fn narrow(
    state: &mut NodeState,
    from: usize,
    to: usize,
    reach: Bounds,
    least_gain: f64,
) -> Result<bool, EmptyInterval> {
    let [x, y] = &mut state.offsets;
    let has_narrowed = x.narrow(from, to, (reach.min.x, reach.max.x), least_gain)?;
    Ok(y.narrow(from, to, (reach.min.y, reach.max.y), least_gain)? || has_narrowed)
}

impl Problem for ProjectedProblem<'_> {
    type Node = (Arc<NodeState>, Decision);
    type Leaf = Vec<Piece>;

    const MOST_OPEN: usize = 2000;

    fn cutoff(&self, best: f64) -> f64 {
        cutoff(best)
    }

    fn expand(&self, (parent, choice): Self::Node, expansion: &mut Expansion<Self>) {
        let mut state = Arc::unwrap_or_clone(parent);
        let length = expansion.cutoff.min(self.formulation.lengths.1);
        let narrowed =
            self.apply(&mut state, choice).and_then(|()| self.propagate(&mut state, length, &mut expansion.work));
        let values = match narrowed.map_err(LpFailure::from).and_then(|()| self.relax(&mut state, expansion)) {
            Ok(values) => values,
            Err(LpFailure::Unsolved) => return expansion.is_abandoned = true,
            Err(LpFailure::Infeasible) => {
                expansion.value = f64::INFINITY;
                if expansion.wants_step {
                    let values = state.relaxation.as_ref().map(|parent| parent.values());
                    let pieces = values.map(|values| self.pieces(&state, &values)).unwrap_or_default();
                    expansion.step = Some(trace::no_room(self.formulation, &pieces, length / self.formulation.scale));
                }
                return;
            }
        };
        let branching = self.branching(&state, &values);
        if expansion.wants_step {
            self.describe(&state, &values, branching.as_ref(), expansion);
        }
        match branching {
            _ if expansion.value >= expansion.cutoff => {}
            None => expansion.found = Some((expansion.value, self.pieces(&state, &values))),
            Some(branching) => {
                let choices = self.choices(&state, &values, &branching);
                let state = Arc::new(state);
                expansion.children.extend(choices.into_iter().map(|choice| (expansion.value, (state.clone(), choice))));
            }
        }
    }
}
