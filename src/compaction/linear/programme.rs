//! One linear programme of Li and Milenkovic: small moves for some pieces, with each near pair kept in its slice.

use super::no_fits::{NoFits, Obstacle};
use crate::geometry::{Bounds, HalfPlane, Point};
use crate::instance::{Container, Piece};
use crate::mip::{Model, Relaxation, Row, Variable};
use crate::search::Run;

/// What any move costs, so that a piece without a reason to move stays.
const STILLNESS: f64 = 1e-5;
/// What drawing all pieces left by some way is worth, beside shortening by that way.
const GRAVITY: f64 = 0.05;

#[derive(Clone, Copy)]
pub enum Aim<'a> {
    /// Draw the end of the moving pieces back. No overlap gets deeper.
    Compact,
    /// Lessen the overlaps in which a piece that is marked here has a part. No other overlap gets deeper.
    Separate(&'a [bool]),
}

pub struct Programme<'a> {
    pub container: Container,
    /// The numbers of the pieces that may move.
    pub moving: &'a [usize],
    /// How far a piece may move along each axis.
    pub trust: f64,
    pub aim: Aim<'a>,
}

/// A move as right, left, up and down, each a share of the trust. Standing still is then the simplex's first corner.
type Move = [Variable; 4];

fn along(normal: Point, [right, left, up, down]: Move) -> [(Variable, f64); 4] {
    [(right, normal.x), (left, -normal.x), (up, normal.y), (down, -normal.y)]
}

impl Programme<'_> {
    /// Moves the pieces. Absent if the run is over or the simplex fails, and then none has moved.
    pub fn solve(&self, run: &mut Run, no_fits: &mut NoFits, pieces: &mut [Piece]) -> Option<()> {
        let instance = no_fits.instance;
        let ground = instance.stock_types[self.container.stock_type as usize].forbidden.as_ref();
        let pairs = self.near_pairs(no_fits, pieces);
        let of_pairs = pairs
            .iter()
            .map(|&(fixed, moving)| (Obstacle::Orientation(pieces[fixed].orientation), pieces[moving].orientation));
        let on_ground = self.moving.iter().filter(|_| ground.is_some());
        no_fits.prepare(
            run,
            of_pairs.chain(
                on_ground.map(|&piece| (Obstacle::Ground(self.container.stock_type), pieces[piece].orientation)),
            ),
        )?;

        let mut model = Model::default();
        let mut moves: Vec<Option<Move>> = vec![None; pieces.len()];
        self.moving.iter().for_each(|&piece| moves[piece] = Some(self.add_move(&mut model, no_fits, &pieces[piece])));
        if let Aim::Compact = self.aim {
            let end = |piece: usize| pieces[piece].position.x + instance.orientation(&pieces[piece]).bounds.max.x;
            let (last, gain) = (
                self.moving.iter().map(|&piece| end(piece)).fold(f64::MIN, f64::max),
                model.real("gain", -1.0, (0.0, 1.0)),
            );
            for (piece, own) in moves.iter().enumerate().filter_map(|(piece, own)| Some((piece, (*own)?))) {
                let spare = (last - end(piece)) / self.trust;
                let terms = along(Point::new(1.0, 0.0), own).into_iter().chain([(gain, 1.0)]);
                model.rows.extend((spare < 2.0).then(|| Row::at_most(terms, spare)));
            }
        }
        let (reach, noise) = (2.0 * std::f64::consts::SQRT_2 * self.trust, 2.0 * instance.tolerances.grid.step());
        for &(fixed, moving) in &pairs {
            let way = pieces[moving].position - pieces[fixed].position;
            let room = no_fits
                .get(Obstacle::Orientation(pieces[fixed].orientation), pieces[moving].orientation)
                .room(way, reach, noise);
            let is_loose = matches!(self.aim, Aim::Separate(loose) if loose[fixed] || loose[moving]);
            self.add_room(&mut model, &room, way, [moves[fixed], moves[moving]], is_loose);
        }
        for (ground, &piece) in
            ground.into_iter().flat_map(|ground| self.moving.iter().map(move |piece| (ground, piece)))
        {
            let way = pieces[piece].position - ground.origin;
            let room = no_fits
                .get(Obstacle::Ground(self.container.stock_type), pieces[piece].orientation)
                .room(way, reach, noise);
            self.add_room(&mut model, &room, way, [None, moves[piece]], false);
        }

        let mut work = 2 * pairs.len() as u64;
        let solved = Relaxation::new(&model, &mut work);
        run.spend(work);
        run.poll();
        let values = solved.ok()?.values();
        for (piece, own) in pieces.iter_mut().zip(moves) {
            let [right, left, up, down] = own.map_or([0.0; 4], |own| own.map(|variable| values[variable.index()]));
            piece.position = piece.position + Point::new(right - left, up - down) * self.trust;
        }
        Some(())
    }

    /// Each two pieces that could meet, of which at least one moves. The one with the lower orientation comes first.
    fn near_pairs(&self, no_fits: &NoFits, pieces: &[Piece]) -> Vec<(usize, usize)> {
        let reach = |piece: &Piece| {
            let reach = no_fits.instance.orientation(piece).collision_bounds.grown(self.trust);
            Bounds { min: reach.min + piece.position, max: reach.max + piece.position }
        };
        let (boxes, mut is_done): (Vec<Bounds>, _) = (pieces.iter().map(reach).collect(), vec![false; pieces.len()]);
        let mut pairs = Vec::new();
        for &piece in self.moving {
            is_done[piece] = true;
            let near = (0..pieces.len()).filter(|&other| !is_done[other] && boxes[piece].meets(boxes[other]));
            pairs.extend(near.map(|other| {
                if pieces[other].orientation < pieces[piece].orientation { (other, piece) } else { (piece, other) }
            }));
        }
        pairs
    }

    fn add_move(&self, model: &mut Model, no_fits: &NoFits, piece: &Piece) -> Move {
        let range = no_fits.instance.inner_fit(piece.orientation, self.container);
        let (ahead, behind) = (range.max - piece.position, piece.position - range.min);
        let pull = if let Aim::Compact = self.aim { GRAVITY / self.moving.len() as f64 } else { 0.0 };
        [(ahead.x, pull), (behind.x, -pull), (ahead.y, 0.0), (behind.y, 0.0)]
            .map(|(room, cost)| model.real("", cost + STILLNESS, (0.0, (room / self.trust).clamp(0.0, 1.0))))
    }

    /// Keeps the way from one piece to another within `room`. A loose pair pays for what it stays outside.
    fn add_room(&self, model: &mut Model, room: &[HalfPlane], way: Point, moves: [Option<Move>; 2], is_loose: bool) {
        let mut overlap = None;
        for plane in room {
            let spare = -plane.excess(way) / self.trust;
            let ends = moves.into_iter().zip([-plane.normal, plane.normal]);
            let mut terms: Vec<_> = ends.filter_map(|(own, normal)| Some(along(normal, own?))).flatten().collect();
            // Rounding leaves a level edge with a slope that would spoil the scaling of the whole programme.
            terms.retain(|(_, factor)| factor.abs() > 1e-9);
            if spare < terms.iter().map(|(_, factor)| factor.max(0.0)).sum() {
                if is_loose {
                    terms.push((*overlap.get_or_insert_with(|| model.real("", 1.0, (0.0, f64::INFINITY))), -1.0));
                }
                model.rows.push(Row::at_most(terms, if is_loose { spare } else { spare.max(0.0) }));
            }
        }
    }
}
