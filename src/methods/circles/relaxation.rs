//! The relaxed problem, in which only circles must keep apart, as a problem for the branch and bound.
//!
//! A node is a range of turns for each piece and a box for each relative position. The walls and the circles shave
//! the boxes until one is empty or nothing more comes off; then the widest range of the worst pair is halved.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use super::cover::{Cover, Inscribed, Intrusion, Meeting};
use super::inscribe::Disc;
use super::model::{Model, Pair, Spot};
use super::outline::{squared_distance, undo};
use super::ranges::Ranges;
use super::sweep::{Swept, WORTH_REPEATING, least_extent, shave};
use super::turns::{Span, Turn};
use super::{EFFORT_PER_WORK, trace};
use crate::geometry::{Bounds, Point, Transform};
use crate::search::branch_and_bound::{Problem, Visit};

/// Shapes are compared where their circles overlap by less than this share of the typical size, and get new circles
/// if they overlap by this many times as much.
const SHALLOW: f64 = 0.05;
const SHORTFALL: f64 = 2.0;

/// A range narrower than this many tolerances is not halved.
const NARROWEST: f64 = 4.0;

/// One node makes at most this much effort at shaving, so that a worker can pause.
const MOST_EFFORT: u64 = 5_000_000;

#[derive(Clone)]
pub struct Node {
    spans: Vec<Span>,
    ranges: Ranges,
    /// For each pair, the area of its box when it was last shaved.
    shaved: Vec<f64>,
    /// The circles with those that its ancestors added, and the edition of the shared ones that they were added to.
    own: Option<(u64, Arc<Cover>)>,
}

/// What the workers have found in a round.
#[derive(Default)]
pub struct Findings {
    circles: Vec<Inscribed>,
    /// The solution of the relaxed problem whose shapes overlap least, with that depth.
    pub solution: Option<(f64, Vec<Spot>)>,
    /// Whether a node held a layout, or so nearly one that it cannot be ruled out.
    pub is_stuck: bool,
}

/// What changes between rounds, and never within one.
#[derive(Clone)]
pub struct Shared {
    pub cover: Arc<Cover>,
    pub edition: u64,
    /// Overlaps shallower than this do not call for new circles while a node is large.
    pub accuracy: f64,
    /// Whether every node gives a step, and not only those that add circles.
    pub tells: bool,
}

pub struct Relaxation<'a> {
    model: &'a Model<'a>,
    first: &'a Cover,
    shared: Mutex<Shared>,
    findings: Mutex<Findings>,
}

/// What is halved.
#[derive(Clone, Copy)]
enum Cut {
    Turn { place: usize },
    Position { pair: usize, axis: usize },
}

/// What the middle of a node violates most.
#[derive(Clone, Copy)]
enum Culprit {
    Wall { place: usize },
    Pair { pair: usize },
}

impl<'a> Relaxation<'a> {
    pub fn new(model: &'a Model<'a>, first: &'a Cover) -> Self {
        let shared =
            Shared { cover: Arc::new(Cover::with_tips(model, first)), edition: 0, accuracy: 0.0, tells: false };
        Self { model, first, shared: Mutex::new(shared), findings: Mutex::default() }
    }

    pub fn shared(&self) -> MutexGuard<'_, Shared> {
        self.shared.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn findings(&self) -> MutexGuard<'_, Findings> {
        self.findings.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Ends a round: its circles join the shared ones, in an order that does not depend on the threads.
    pub fn gather(&self) -> Findings {
        let mut findings = std::mem::take(&mut *self.findings());
        if !findings.circles.is_empty() {
            let key = |new: &Inscribed| [-new.disc.radius, new.disc.centre.x, new.disc.centre.y].map(f64::to_bits);
            findings.circles.sort_by_key(|new| (new.body, std::cmp::Reverse(key(new))));
            let mut shared = self.shared();
            let cover = Arc::make_mut(&mut shared.cover);
            findings.circles.retain(|&new| cover.add(new, 0.0));
            shared.edition += 1;
        }
        findings
    }

    pub fn root(&self) -> Node {
        let Model { pieces, pairs, .. } = self.model;
        let mut ranges = Ranges::new(pieces.len() + 1);
        // Copies lie in their order along the roll.
        for place in (1..pieces.len()).filter(|&place| pieces[place].body == pieces[place - 1].body) {
            ranges.limit(place, place - 1, 0, 0.0);
        }
        let spans = pieces.iter().map(|piece| piece.turns.whole()).collect();
        Node { spans, ranges, shaved: vec![f64::INFINITY; pairs.len()], own: None }
    }

    /// Where the walls stand for layouts of at most `length`.
    fn walls(&self, length: f64) -> Bounds {
        let Bounds { min, max } = self.model.walls;
        Bounds { min, max: Point::new(length - self.model.job.margin, max.y) }.grown(self.model.tolerance)
    }

    /// Shaves the node's boxes, and gives the least length within it. Absent if nothing of at most `length` is.
    fn tighten(&self, node: &mut Node, cover: &Cover, length: f64, effort: &mut u64) -> Option<f64> {
        let (model, walls, stock) = (self.model, self.walls(length), self.model.pieces.len());
        let mut sweeps: Vec<(Turn, f64)> =
            model.pieces.iter().zip(&node.spans).map(|(piece, &span)| piece.turns.sweep(span)).collect();
        let mut ends = Vec::with_capacity(stock);
        for (place, &(middle, half)) in sweeps.iter().enumerate() {
            let hull = &model.part_type(place).inner_hull;
            let extent = least_extent(hull, middle, half);
            *effort += 150 + 6 * hull.len() as u64;
            let range = Bounds { min: walls.min - extent.min, max: walls.max - extent.max };
            node.ranges.confine(stock, place, range).then_some(())?;
            ends.push(extent.max.x + model.job.margin - model.tolerance);
        }
        sweeps.push((Turn::NONE, 0.0));
        // A piece has the slot of its place, and a defect that of its body after those.
        let mut swept: Vec<Option<Swept>> = (0..stock + model.bodies.len()).map(|_| None).collect();
        let area = |range: Bounds| range.size().x * range.size().y;
        let mut is_settled = false;
        while !std::mem::replace(&mut is_settled, true) && *effort < MOST_EFFORT {
            for (pair, shaved) in model.pairs.iter().zip(&mut node.shaved) {
                let [from, to] = pair.places;
                let range = node.ranges.between(from, to);
                if area(range) >= WORTH_REPEATING * *shaved {
                    continue;
                }
                let slots = [if from == stock { stock + pair.bodies[0] } else { from }, to];
                for (side, &slot) in slots.iter().enumerate() {
                    let ((middle, half), discs) = (sweeps[pair.places[side]], &cover.0[pair.bodies[side]]);
                    swept[slot].get_or_insert_with(|| {
                        *effort += 100 + 6 * discs.len() as u64;
                        Swept::new(discs, middle, half)
                    });
                }
                let left = shave(swept[slots[0]].as_ref()?, swept[slots[1]].as_ref()?, pair.least, range, effort)?;
                *shaved = area(left);
                if left != range {
                    *effort += 4 * (stock * stock) as u64;
                    node.ranges.confine(from, to, left).then_some(())?;
                    is_settled = false;
                }
            }
        }
        ends.iter().enumerate().map(|(place, end)| node.ranges.between(stock, place).min.x + end).reduce(f64::max)
    }

    /// The middle of a node, which lies in all its boxes.
    fn middle(&self, node: &Node) -> Vec<Spot> {
        let stock = self.model.pieces.len();
        let spot = |(place, &span): (usize, &Span)| Spot {
            at: node.ranges.between(stock, place).centre(),
            turn: self.model.pieces[place].turns.sample(span),
        };
        node.spans.iter().enumerate().map(spot).collect()
    }

    /// How deeply the circles of a pair overlap, if that is more than `floor`.
    fn overlap(&self, pair: &Pair, cover: &Cover, frames: &[Transform], floor: f64, effort: &mut u64) -> f64 {
        let mut deepest = floor;
        if self.model.are_near(pair, frames, pair.least) {
            let ([ours, theirs], [here, there]) = (pair.bodies, pair.places.map(|place| &frames[place]));
            for disc in &cover.0[theirs] {
                let disc = Disc { centre: undo(here, there.apply(disc.centre)), radius: disc.radius + pair.least };
                *effort += 8;
                let clearance = squared_distance(&self.model.bodies[ours].outline.bounds, disc.centre);
                if clearance > 0.0 && clearance.sqrt() > disc.radius - deepest {
                    continue;
                }
                for other in &cover.0[ours] {
                    let (away, reach) = (disc.centre - other.centre, disc.radius + other.radius - deepest);
                    if reach <= 0.0 {
                        break;
                    }
                    *effort += 2;
                    if away.dot(away) < reach * reach {
                        deepest = disc.overlap(*other);
                    }
                }
            }
        }
        deepest
    }

    fn culprit(&self, cover: &Cover, frames: &[Transform], length: f64, effort: &mut u64) -> (f64, Option<Culprit>) {
        let (walls, mut worst) = (self.walls(length), (0.0, None));
        for (place, frame) in frames.iter().enumerate().take(self.model.pieces.len()) {
            let extent =
                Bounds::around(self.model.part_type(place).inner_hull.iter().map(|&corner| frame.apply(corner)));
            let (before, beyond) = (walls.min - extent.min, extent.max - walls.max);
            let depth = before.x.max(before.y).max(beyond.x).max(beyond.y);
            if depth > worst.0 {
                worst = (depth, Some(Culprit::Wall { place }));
            }
        }
        for (number, pair) in self.model.pairs.iter().enumerate() {
            let depth = self.overlap(pair, cover, frames, worst.0, effort);
            if depth > worst.0 {
                worst = (depth, Some(Culprit::Pair { pair: number }));
            }
        }
        worst
    }

    /// The widest of the ranges that bear on a culprit, with its width; without one, the widest of all.
    fn widest(&self, node: &Node, culprit: Option<Culprit>) -> Option<(f64, Cut)> {
        let model = self.model;
        let turn = |place: usize| {
            let span = *node.spans.get(place).filter(|span| !span.is_single())?;
            let half = model.pieces[place].turns.sweep(span).1;
            Some((2.0 * half * model.part_type(place).reach, Cut::Turn { place }))
        };
        let of_pair = |pair: usize| {
            let [from, to] = model.pairs[pair].places;
            let size = node.ranges.between(from, to).size();
            [
                turn(from),
                turn(to),
                Some((size.x, Cut::Position { pair, axis: 0 })),
                Some((size.y, Cut::Position { pair, axis: 1 })),
            ]
        };
        let wider = |first: (f64, Cut), second: (f64, Cut)| if second.0 > first.0 { second } else { first };
        let cut = match culprit {
            Some(Culprit::Wall { place }) => turn(place),
            Some(Culprit::Pair { pair }) => of_pair(pair).into_iter().flatten().reduce(wider),
            None => {
                (0..model.pairs.len()).flat_map(of_pair).chain((0..node.spans.len()).map(turn)).flatten().reduce(wider)
            }
        };
        cut.filter(|(width, cut)| {
            *width > NARROWEST * model.tolerance
                || matches!(cut, Cut::Turn { place } if !model.pieces[*place].turns.is_free())
        })
    }

    fn halves(&self, mut node: Node, cut: Cut) -> Vec<Node> {
        match cut {
            Cut::Turn { place } => {
                let pairs = self.model.pairs.iter().zip(&mut node.shaved);
                pairs.filter(|(pair, _)| pair.places.contains(&place)).for_each(|(_, shaved)| *shaved = f64::INFINITY);
                let spans = self.model.pieces[place].turns.halves(node.spans[place]);
                let mut halves = vec![node.clone(), node];
                halves.iter_mut().zip(spans).for_each(|(half, span)| half.spans[place] = span);
                halves
            }
            Cut::Position { pair, axis } => {
                let [from, to] = self.model.pairs[pair].places;
                let Point { x, y } = node.ranges.between(from, to).centre();
                let mut halves = vec![node.clone(), node];
                halves[0].ranges.limit(from, to, axis, [x, y][axis]);
                halves[1].ranges.limit(to, from, axis, -[x, y][axis]);
                halves
            }
        }
    }

    /// How deeply the shapes themselves overlap, and new circles if those would overlap by more than `floor`.
    fn inspect(
        &self,
        frames: &[Transform],
        floor: f64,
        is_solution: bool,
        effort: &mut u64,
    ) -> (f64, Option<[Inscribed; 2]>) {
        let near = self.model.pairs.iter().filter(|pair| self.model.are_near(pair, frames, pair.least));
        let meetings: Vec<Meeting> = near.map(|pair| Meeting::new(self.model, pair, frames)).collect();
        let mut deepest: Option<(&Meeting, Intrusion)> = None;
        for is_thorough in [false, true].into_iter().take(1 + usize::from(is_solution)) {
            let known = deepest.map_or(0.0, |(_, intrusion)| intrusion.depth);
            let intrusions = meetings.iter().filter(|_| known <= floor).filter_map(|meeting| {
                Some((
                    meeting,
                    if is_thorough { meeting.crossing(effort) } else { meeting.intrusion(self.first, effort) }?,
                ))
            });
            deepest = intrusions.chain(deepest).max_by(|first, second| first.1.depth.total_cmp(&second.1.depth));
        }
        let Some((meeting, intrusion)) = deepest else { return (0.0, None) };
        let remedy = (intrusion.depth > floor).then(|| meeting.remedy(intrusion, effort)).flatten();
        (intrusion.depth, remedy.filter(|remedy| remedy.0 > floor / 2.0).map(|remedy| remedy.1))
    }

    fn note_solution(&self, depth: f64, spots: &[Spot]) {
        let key = |depth: f64, spots: &[Spot]| {
            let numbers =
                spots.iter().flat_map(|spot| [spot.at.x, spot.at.y, spot.turn.degrees, spot.turn.mirrored.into()]);
            std::iter::once(depth).chain(numbers).map(f64::to_bits).collect::<Vec<_>>()
        };
        let mut findings = self.findings();
        if findings.solution.as_ref().is_none_or(|(least, known)| key(depth, spots) < key(*least, known)) {
            findings.solution = Some((depth, spots.to_vec()));
        }
    }

    fn look(&self, mut node: Node, visit: &mut Visit<Self>, effort: &mut u64) {
        let (model, shared, length) = (self.model, self.shared().clone(), visit.cutoff);
        node.own.take_if(|(edition, _)| *edition != shared.edition);
        let cover = node.own.as_ref().map_or(shared.cover, |(_, own)| own.clone());
        let tells = visit.wants_step && shared.tells;
        let before =
            (tells && node.ranges.between(model.pieces.len(), 0).size().y.is_finite()).then(|| self.middle(&node));
        let Some(value) = self.tighten(&mut node, &cover, length, effort) else {
            visit.value = f64::INFINITY;
            visit.step = tells.then(|| trace::pruned(model, &cover, &before.unwrap_or_default(), length));
            return;
        };
        visit.value = visit.value.max(value);
        let spots = self.middle(&node);
        let frames = model.frames(&spots);
        let (depth, culprit) = self.culprit(&cover, &frames, length, effort);
        let mut cut = self.widest(&node, culprit).or_else(|| self.widest(&node, None));
        if depth < SHALLOW * model.size + model.tolerance {
            let width = cut.map_or(0.0, |cut| cut.0);
            let floor = (SHORTFALL * depth + shared.accuracy.min(width / 8.0)).max(model.tolerance);
            let (true_depth, circles) =
                self.inspect(&frames, floor, depth <= model.tolerance + shared.accuracy, effort);
            if depth <= shared.accuracy {
                self.note_solution(true_depth.max(depth), &spots);
            }
            if let Some(circles) = circles {
                let mut own = Cover::clone(&cover);
                let added: Vec<Inscribed> = circles.into_iter().filter(|&new| own.add(new, floor / 8.0)).collect();
                if !added.is_empty() {
                    visit.step = visit.wants_step.then(|| trace::added(model, &own, &spots, &added, length));
                    self.findings().circles.extend(added);
                    node.own = Some((shared.edition, Arc::new(own)));
                    node.shaved.fill(f64::INFINITY);
                    return visit.children.push((value, node));
                }
            }
            cut = cut.filter(|_| true_depth.max(depth) > model.tolerance);
        }
        if let Some((_, cut)) = cut {
            visit.children = self.halves(node, cut).into_iter().map(|half| (value, half)).collect();
            let (Cut::Turn { place } | Cut::Position { pair: place, .. }) = cut;
            visit.step = tells.then(|| match cut {
                Cut::Turn { .. } => trace::turn_halved(model, &cover, &spots, place, length),
                Cut::Position { axis, .. } => {
                    trace::box_halved(model, &cover, &spots, &model.pairs[place], axis, length)
                }
            });
        } else {
            (visit.is_abandoned, self.findings().is_stuck) = (true, true);
            self.note_solution(0.0, &spots);
            // This names the node's outcome, and sets no record.
            visit.found = Some((f64::INFINITY, ()));
            visit.step = tells.then(|| trace::solved(model, &cover, &spots, length));
        }
    }
}

impl Problem for Relaxation<'_> {
    type Node = Node;
    /// Layouts come from the local mode, never from the tree.
    type Leaf = ();

    const MOST_OPEN: usize = 4096;

    /// The tree is given the length to be ruled out as its best.
    fn cutoff(&self, best: f64) -> f64 {
        best
    }

    fn expand(&self, node: Node, visit: &mut Visit<Self>) {
        let mut effort = 600;
        self.look(node, visit, &mut effort);
        visit.work = effort.div_ceil(EFFORT_PER_WORK);
    }
}
