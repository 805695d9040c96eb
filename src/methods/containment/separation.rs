//! Makes a layout of what the model assigned: overlap is removed by linear programmes, or else the worst part is.

use crate::compaction::linear::{Aim, NoFits, Obstacle, Programme, TRUST};
use crate::geometry::{Bounds, Point};
use crate::instance::{Container, Piece};
use crate::methods::exact::step;
use crate::search::Run;

/// The pieces that one programme may move: those nearest to an overlap.
const MOST_MOVING: usize = 50;
/// Programmes go on while each leaves no more than this share of the overlap.
const PROGRESS: f64 = 0.85;

/// The pieces from `settled` on are new, and may overlap anything. Those before may be moved, but stay apart and stay.
/// Absent if the share `until` is reached first.
pub fn separate(
    run: &mut Run,
    no_fits: &mut NoFits,
    mut pieces: Vec<Piece>,
    settled: usize,
    container: Container,
    until: f64,
) -> Option<Vec<Piece>> {
    let instance = no_fits.instance;
    for piece in &mut pieces[settled..] {
        let Bounds { min, max } = instance.inner_fit(piece.orientation, container);
        piece.position = Point::new(piece.position.x.min(max.x).max(min.x), piece.position.y.min(max.y).max(min.y));
    }
    let mut before = f64::INFINITY;
    while !run.is_past(until) {
        let depths = depths(run, no_fits, &pieces, settled)?;
        let worst = (settled..pieces.len()).max_by(|&one, &other| depths[one].total_cmp(&depths[other]));
        let Some(worst) = worst.filter(|&worst| depths[worst] > 0.0) else { return Some(pieces) };
        let total: f64 = depths.iter().sum();
        if total > PROGRESS * before {
            let piece = pieces.remove(worst);
            if run.wants_steps() {
                let id = &instance.job.parts[instance.orientation(&piece).part_type as usize].id;
                let text = format!("Sliding no longer helps, so the {id:?} that overlaps most is taken out.");
                run.emit(&super::trace::with_candidates(
                    step("remove", text, &pieces, instance),
                    &[piece],
                    Some("overlaps"),
                    instance,
                ));
            }
            before = f64::INFINITY;
            continue;
        }
        before = total;
        let overlapping: Vec<Point> =
            (settled..pieces.len()).filter(|&piece| depths[piece] > 0.0).map(|piece| pieces[piece].position).collect();
        let distance = |piece: &Piece| {
            let nearest = overlapping.iter().map(|&at| (at - piece.position).length()).fold(f64::INFINITY, f64::min);
            nearest - instance.orientation(piece).collision_bounds.size().length() / 2.0
        };
        let mut moving: Vec<(f64, usize)> = pieces.iter().map(distance).zip(0..).collect();
        moving.sort_by(|one, other| one.0.total_cmp(&other.0));
        let moving: Vec<usize> = moving.into_iter().take(MOST_MOVING).map(|(_, piece)| piece).collect();
        let loose: Vec<bool> = (0..pieces.len()).map(|piece| piece >= settled).collect();
        let trust = TRUST * instance.typical_size;
        Programme { container, moving: &moving, trust, aim: Aim::Separate(&loose) }.solve(run, no_fits, &mut pieces);
        if run.wants_steps() {
            run.emit(&step(
                "separate",
                "A linear programme slides the parts to lessen their overlap.".into(),
                &pieces,
                instance,
            ));
        }
    }
    None
}

/// For each new piece, the sum of the depths of its overlaps.
fn depths(run: &mut Run, no_fits: &mut NoFits, pieces: &[Piece], settled: usize) -> Option<Vec<f64>> {
    let instance = no_fits.instance;
    let reach = |piece: usize| {
        let (reach, at) = (instance.orientation(&pieces[piece]).collision_bounds, pieces[piece].position);
        Bounds { min: reach.min + at, max: reach.max + at }
    };
    let all = (settled..pieces.len()).flat_map(|new| (0..new).map(move |other| (other, new)));
    let ordered = |(one, other): (usize, usize)| {
        if pieces[other].orientation < pieces[one].orientation { (other, one) } else { (one, other) }
    };
    let pairs: Vec<(usize, usize)> = all.filter(|&(other, new)| reach(other).meets(reach(new))).map(ordered).collect();
    no_fits.prepare(
        run,
        pairs
            .iter()
            .map(|&(fixed, moving)| (Obstacle::Orientation(pieces[fixed].orientation), pieces[moving].orientation)),
    )?;
    run.spend(1 + pairs.len() as u64);
    let mut depths = vec![0.0; pieces.len()];
    for (fixed, moving) in pairs {
        let forbidden = no_fits.get(Obstacle::Orientation(pieces[fixed].orientation), pieces[moving].orientation);
        let depth = forbidden.way_out(pieces[moving].position - pieces[fixed].position).length();
        for piece in
            [fixed, moving].into_iter().filter(|&piece| piece >= settled && depth > instance.tolerances.contact_depth)
        {
            depths[piece] += depth;
        }
    }
    Some(depths)
}
