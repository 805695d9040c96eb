//! The slice model with its binaries kept out of the linear programme.
//!
//! A node lists the slices still open to each pair. Bounds on the offsets between items close those that are out of
//! reach. The programme has only the length and the centres. Its rows are those bounds, and the facets of each pair that
//! is down to one slice.
//! A node branches on a pair that its programme leaves outside every open slice, with a child for each of them.

use std::sync::Arc;

use super::dual_simplex::{DualSimplex, LENGTH};
use super::formulation::{Formulation, PairSlices, orientation_pairs, pairs};
use super::general_simplex::GeneralSimplex;
use super::offset_bounds::{EmptyInterval, OffsetBounds};
use super::programme::{Programme, centre};
use super::slices::Slice;
use super::trace;
use crate::geometry::{Bounds, Point};
use crate::instance::Piece;
use crate::methods::model_based::cutoff;
use crate::mip::LpFailure;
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

impl ItemPair<'_> {
    fn offset(&self, values: &[f64]) -> Point {
        centre(self.second, values) - centre(self.first, values)
    }
}

pub struct ProjectedProblem<'a> {
    formulation: &'a Formulation<'a>,
    follows_priorities: bool,
    pairs: Vec<ItemPair<'a>>,
    slice_count: usize,
    /// Of the programme's variables.
    ranges: Vec<(f64, f64)>,
    /// Whether the dense simplex solves the nodes.
    is_dense: bool,
}

#[derive(Clone)]
pub struct NodeState {
    /// For each item, the index of its orientation once that is chosen.
    chosen_orientations: Vec<Option<u16>>,
    is_open: Vec<bool>,
    offsets: [OffsetBounds; 2],
    pairs: Vec<PairState>,
    /// For each item, the length that it needs beyond its centre.
    overhangs: Vec<f64>,
    simplex: Simplex,
}

#[derive(Clone)]
enum Simplex {
    Dense(Arc<DualSimplex>),
    General(GeneralSimplex),
}

impl Simplex {
    fn values(&self) -> &[f64] {
        match self {
            Self::Dense(simplex) => &simplex.values,
            Self::General(simplex) => &simplex.values,
        }
    }
}

#[derive(Clone, Copy)]
struct PairState {
    /// What its slices were last compared with.
    window: Bounds,
    /// How many of them were open then, and the last of those.
    open_count: u32,
    last_open: u32,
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
    pub fn new(formulation: &'a Formulation<'a>, follows_priorities: bool, is_dense: bool) -> Self {
        let (items, mut slice_count) = (&formulation.items, 0);
        let pair = |(first, second): (usize, usize)| {
            let pairings: Vec<_> =
                orientation_pairs(&items[first], &items[second]).map(|key| &formulation.pairings[&key]).collect();
            let first_slice = slice_count;
            slice_count += pairings.iter().map(|pairing| pairing.slices.len()).max().unwrap_or(0);
            ItemPair { first, second, first_slice, pairings }
        };
        let pairs = pairs(items.len()).map(pair).collect();
        let fits = items.iter().map(|item| formulation.inner_fit(&item.orientations, formulation.lengths.1));
        let centres = fits.flat_map(|Bounds { min, max }| [(min.x, max.x.max(min.x)), (min.y, max.y)]);
        let ranges = [formulation.lengths].into_iter().chain(centres).collect();
        Self { formulation, follows_priorities, pairs, slice_count, ranges, is_dense }
    }

    pub fn root(&self) -> (Arc<NodeState>, Decision) {
        let items = &self.formulation.items;
        let state = NodeState {
            chosen_orientations: items.iter().map(|item| (item.orientations.len() == 1).then_some(0)).collect(),
            is_open: vec![true; self.slice_count],
            offsets: [OffsetBounds::new(items.len()), OffsetBounds::new(items.len())],
            pairs: vec![PairState { window: Bounds::EMPTY, open_count: 0, last_open: 0 }; self.pairs.len()],
            overhangs: vec![0.0; items.len()],
            simplex: match self.is_dense {
                true => Simplex::Dense(Arc::new(DualSimplex::new(&self.ranges))),
                false => Simplex::General(GeneralSimplex::new(self.formulation, &self.ranges)),
            },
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

    fn apply(&self, state: &mut NodeState, choice: Decision) -> Result<(), EmptyInterval> {
        match choice {
            Decision::Root => {
                for (number, item) in self.formulation.items.iter().enumerate() {
                    if let Some(twin) = item.twin {
                        state.offsets[self.formulation.ordered_axis()].narrow(
                            twin,
                            number,
                            (0.0, f64::INFINITY),
                            0.0,
                        )?;
                    }
                }
            }
            Decision::Orientation { item, index } => state.chosen_orientations[item] = Some(index as u16),
            Decision::Slice { pair, slice } => {
                let (start, end) =
                    (self.pairs[pair].first_slice, self.pairs.get(pair + 1).map(|next| next.first_slice));
                state.is_open[start..end.unwrap_or(self.slice_count)].fill(false);
                (state.is_open[start + slice], state.pairs[pair].window) = (true, Bounds::EMPTY);
            }
        }
        Ok(())
    }

    /// Closes the slices that no layout within `length` can use, and narrows the offset bounds to those that are left.
    fn propagate(&self, state: &mut NodeState, length: f64, work: &mut u64) -> Result<(), EmptyInterval> {
        for item in 0..self.formulation.items.len() {
            let (range, origin) =
                (self.formulation.inner_fit(self.orientations(state, item), length), state.offsets[0].origin());
            state.overhangs[item] = length - range.max.x;
            narrow(state, origin, item, range, 0.0)?;
        }
        for _ in 0..MOST_PASSES {
            let mut has_narrowed = false;
            *work += 1 + self.pairs.len() as u64 / 40;
            for (number, pair) in self.pairs.iter().enumerate() {
                let [x, y] = [0, 1].map(|axis| state.offsets[axis].between(pair.first, pair.second));
                let window = Bounds { min: Point::new(x.0, y.0), max: Point::new(x.1, y.1) };
                if window == state.pairs[number].window {
                    continue;
                }
                let Some(pairing) = self.pairing(state, pair) else { continue };
                let (mut reach, mut own) = (Bounds::EMPTY, PairState { window, open_count: 0, last_open: 0 });
                for ((slice, is_open), index) in
                    pairing.slices.iter().zip(&mut state.is_open[pair.first_slice..]).zip(0..)
                {
                    match is_open.then(|| slice.bounds_within(window)).flatten() {
                        Some(bounds) => {
                            (reach, own.open_count, own.last_open) = (reach.joined(bounds), own.open_count + 1, index)
                        }
                        None => *is_open = false,
                    }
                }
                if own.open_count == 0 {
                    return Err(EmptyInterval);
                }
                state.pairs[number] = own;
                has_narrowed |= narrow(state, pair.first, pair.second, reach, LEAST_NARROWING)?;
            }
            if !has_narrowed {
                break;
            }
        }
        Ok(())
    }

    /// Solves the node's programme from its parent's, and gives its bound.
    fn relax(&self, state: &mut NodeState, cutoff: f64, work: &mut u64) -> Result<f64, LpFailure> {
        let single = self.pairs.iter().zip(&state.pairs).filter(|(_, own)| own.open_count == 1);
        let mut settled = Vec::with_capacity(self.pairs.len());
        settled.extend(single.filter_map(|(pair, own)| {
            Some((pair.first, pair.second, &self.pairing(state, pair)?.slices[own.last_open as usize]))
        }));
        let items = self.formulation.items.iter().enumerate();
        let turning = items.filter(|(_, item)| !self.is_dense && item.orientations.len() > 1);
        let walls = Vec::from_iter(
            turning.map(|(item, _)| (item, self.formulation.inner_fit(self.orientations(state, item), 0.0))),
        );
        let NodeState { overhangs, offsets, simplex, .. } = state;
        let (ranges, tolerance, mut pivots) = (&self.ranges, self.formulation.contact_depth, 0);
        let programme = Programme { ranges, overhangs, offsets, settled: &settled, tolerance, cutoff };
        match simplex {
            Simplex::Dense(simplex) => {
                let bound = programme.solve(simplex, &mut pivots);
                *work += 1 + pivots * ranges.len() as u64 / 150;
                bound
            }
            Simplex::General(simplex) => simplex.solve(&programme, &walls, work),
        }
    }

    /// Absent if the values are a layout.
    fn branching(&self, state: &NodeState, values: &[f64]) -> Option<SliceBranching> {
        let undecided = state.chosen_orientations.iter().position(Option::is_none);
        let overlap = |(number, pair): (usize, &ItemPair<'a>)| {
            let (offset, mut least) = (pair.offset(values), None);
            for (_, slice) in self.open_slices(state, pair) {
                let depth = Some(slice.excess(offset)).filter(|depth| *depth > self.formulation.contact_depth)?;
                least = Some(least.map_or(depth, |least: f64| least.min(depth)));
            }
            Some((number, least?))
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
        self.formulation.pieces(orientations, |item| centre(item, values))
    }

    fn choices(&self, state: &NodeState, values: &[f64], branching: &SliceBranching) -> Vec<Decision> {
        match *branching {
            SliceBranching::Orientation { item } => (0..self.formulation.items[item].orientations.len())
                .map(|index| Decision::Orientation { item, index })
                .collect(),
            SliceBranching::Slices { pair } => {
                let offset = self.pairs[pair].offset(values);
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
        let relax = |()| self.relax(&mut state, expansion.cutoff, &mut expansion.work);
        match narrowed.map_err(LpFailure::from).and_then(relax) {
            Ok(bound) => expansion.value = expansion.value.max(bound),
            Err(LpFailure::Unsolved) => return expansion.is_abandoned = true,
            Err(LpFailure::Infeasible) => {
                expansion.value = f64::INFINITY;
                if expansion.wants_step {
                    let pieces = self.pieces(&state, state.simplex.values());
                    expansion.step = Some(trace::no_room(self.formulation, &pieces, length / self.formulation.scale));
                }
                return;
            }
        }
        let values = state.simplex.values();
        let branching = (expansion.value < expansion.cutoff).then(|| self.branching(&state, values)).flatten();
        if expansion.wants_step {
            self.describe(&state, values, branching.as_ref(), expansion);
        }
        match branching {
            _ if expansion.value >= expansion.cutoff => {}
            None => expansion.found = Some((expansion.value.max(values[LENGTH]), self.pieces(&state, values))),
            Some(branching) => {
                let choices = self.choices(&state, values, &branching);
                let state = Arc::new(state);
                expansion.children.extend(choices.into_iter().map(|choice| (expansion.value, (state.clone(), choice))));
            }
        }
    }
}
