//! One linear programme of Li and Milenkovic: small moves for some pieces, with each near pair kept in its slice.

use super::no_fits::{NoFitCache, NoFitKey};
use crate::geometry::{Bounds, HalfPlane, Point};
use crate::instance::{Container, Instance, Piece};
use crate::mip::{LinearModel, LpRelaxation, Row, Variable};
use crate::search::Run;

/// What any move costs, so that a piece without a reason to move stays.
const MOVE_COST: f64 = 1e-5;
/// What drawing all pieces left by some distance is worth, beside shortening by that distance.
const GRAVITY: f64 = 0.05;

#[derive(Clone, Copy)]
pub enum LpGoal {
    /// Draw the end of the moving pieces back. No overlap gets deeper.
    Compact,
    /// Lessen the overlaps of the pieces from this number on. No other overlap gets deeper.
    Separate(usize),
}

pub struct CompactionLp<'a> {
    pub container: Container,
    /// The numbers of the pieces that may move.
    pub moving: &'a [usize],
    /// How far a piece may move along each axis.
    pub trust: f64,
    pub goal: LpGoal,
}

/// A move as right, left, up and down, each a share of the trust region. No move is then the simplex's first vertex.
type MoveVariables = [Variable; 4];

fn along(normal: Point, [right, left, up, down]: MoveVariables) -> [(Variable, f64); 4] {
    [(right, normal.x), (left, -normal.x), (up, normal.y), (down, -normal.y)]
}

/// Two pieces' numbers as (fixed, moving). The lower orientation is fixed, so that one no-fit polygon serves both ways.
pub fn pair_in_order(pieces: &[Piece], one: usize, other: usize) -> (usize, usize) {
    if pieces[other].orientation < pieces[one].orientation { (other, one) } else { (one, other) }
}

impl CompactionLp<'_> {
    /// Moves the pieces. Absent if the run is over or the simplex fails, and then none has moved.
    pub fn solve(&self, run: &mut Run, no_fits: &mut NoFitCache, pieces: &mut [Piece]) -> Option<()> {
        let (instance, stock_type) = (no_fits.instance, self.container.stock_type);
        let region = instance.stock_type(stock_type).forbidden.as_ref();
        let pairs = self.near_pairs(instance, pieces);
        let of_pair = |&(fixed, moving): &(usize, usize)| NoFitKey::of(&pieces[fixed], &pieces[moving]);
        let of_region = |&piece: &usize| NoFitKey::Region { stock_type, moving: pieces[piece].orientation };
        let beside_region = self.moving.iter().filter(|_| region.is_some());
        no_fits.prepare(run, pairs.iter().map(of_pair).chain(beside_region.map(of_region)))?;

        let mut model = LinearModel::default();
        let mut moves: Vec<Option<MoveVariables>> = vec![None; pieces.len()];
        self.moving.iter().for_each(|&piece| moves[piece] = Some(self.add_move(&mut model, instance, &pieces[piece])));
        if let LpGoal::Compact = self.goal {
            self.add_length(&mut model, instance, pieces, &moves);
        }
        let (reach, noise) = (2.0 * std::f64::consts::SQRT_2 * self.trust, 2.0 * instance.tolerances.grid.step());
        for pair @ &(fixed, moving) in &pairs {
            let offset = pieces[moving].position - pieces[fixed].position;
            let slice = no_fits.get(of_pair(pair)).slice_around(offset, reach, noise);
            let is_soft = matches!(self.goal, LpGoal::Separate(first_new) if fixed.max(moving) >= first_new);
            self.add_slice(&mut model, &slice, offset, [moves[fixed], moves[moving]], is_soft);
        }
        for (region, piece) in self.moving.iter().filter_map(|piece| Some((region?, piece))) {
            let offset = pieces[*piece].position - region.origin;
            let slice = no_fits.get(of_region(piece)).slice_around(offset, reach, noise);
            self.add_slice(&mut model, &slice, offset, [None, moves[*piece]], false);
        }

        let mut work = 2 * pairs.len() as u64;
        let solved = LpRelaxation::new(&model, &mut work);
        run.spend(work);
        run.poll();
        let values = solved.ok()?.values();
        for (piece, own) in pieces.iter_mut().zip(moves) {
            let [right, left, up, down] = own.map_or([0.0; 4], |own| own.map(|variable| values[variable.index()]));
            piece.position = piece.position + Point::new(right - left, up - down) * self.trust;
        }
        Some(())
    }

    /// The variable for how far the end of the moving pieces draws back, with a row for each piece that could limit it.
    fn add_length(
        &self,
        model: &mut LinearModel,
        instance: &Instance,
        pieces: &[Piece],
        moves: &[Option<MoveVariables>],
    ) {
        let last = self.moving.iter().map(|&piece| instance.end_of(&pieces[piece])).fold(f64::MIN, f64::max);
        let gain = model.real("gain", -1.0, (0.0, 1.0));
        for (piece, own) in pieces.iter().zip(moves).filter_map(|(piece, own)| Some((piece, (*own)?))) {
            let spare = (last - instance.end_of(piece)) / self.trust;
            let terms = along(Point::new(1.0, 0.0), own).into_iter().chain([(gain, 1.0)]);
            model.rows.extend((spare < 2.0).then(|| Row::at_most(terms, spare)));
        }
    }

    /// Each two pieces that could meet, of which at least one moves.
    fn near_pairs(&self, instance: &Instance, pieces: &[Piece]) -> Vec<(usize, usize)> {
        let reach =
            |piece: &Piece| instance.orientation(piece).collision_bounds.grown(self.trust).translated(piece.position);
        let (boxes, mut is_done): (Vec<Bounds>, _) = (pieces.iter().map(reach).collect(), vec![false; pieces.len()]);
        let mut pairs = Vec::new();
        for &piece in self.moving {
            is_done[piece] = true;
            let near = (0..pieces.len()).filter(|&other| !is_done[other] && boxes[piece].meets(boxes[other]));
            pairs.extend(near.map(|other| pair_in_order(pieces, piece, other)));
        }
        pairs
    }

    fn add_move(&self, model: &mut LinearModel, instance: &Instance, piece: &Piece) -> MoveVariables {
        let range = instance.inner_fit(piece.orientation, self.container);
        let (ahead, behind) = (range.max - piece.position, piece.position - range.min);
        let pull = if let LpGoal::Compact = self.goal { GRAVITY / self.moving.len() as f64 } else { 0.0 };
        [(ahead.x, pull), (behind.x, -pull), (ahead.y, 0.0), (behind.y, 0.0)]
            .map(|(room, cost)| model.real("", cost + MOVE_COST, (0.0, (room / self.trust).clamp(0.0, 1.0))))
    }

    /// Keeps the offset between two pieces within `slice`. If that is a soft constraint, its violation is a cost.
    fn add_slice(
        &self,
        model: &mut LinearModel,
        slice: &[HalfPlane],
        offset: Point,
        moves: [Option<MoveVariables>; 2],
        is_soft: bool,
    ) {
        let mut overlap = None;
        for plane in slice {
            let spare = -plane.excess(offset) / self.trust;
            let ends = moves.into_iter().zip([-plane.normal, plane.normal]);
            let mut terms: Vec<_> = ends.filter_map(|(own, normal)| Some(along(normal, own?))).flatten().collect();
            // Rounding leaves a level edge with a slope that would spoil the scaling of the whole programme.
            terms.retain(|(_, factor)| factor.abs() > 1e-9);
            if spare < terms.iter().map(|(_, factor)| factor.max(0.0)).sum() {
                if is_soft {
                    terms.push((*overlap.get_or_insert_with(|| model.real("", 1.0, (0.0, f64::INFINITY))), -1.0));
                }
                model.rows.push(Row::at_most(terms, if is_soft { spare } else { spare.max(0.0) }));
            }
        }
    }
}
