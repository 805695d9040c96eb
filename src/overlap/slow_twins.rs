//! Recomputes the separator's incremental state the plain way, for debug assertions.
//!
//! It draws no random numbers, counts no work and adds nothing to a cache, so a debug build gives the same layouts.

use super::cache::LocalCache;
use super::collision_engine::{CollisionEngine, forbidden_sizes};
use super::collision_tracker::CollisionTracker;
use crate::geometry::{Bounds, Point};
use crate::instance::Piece;

/// Compares the neighbour index with a scan of the boxes, and the tracker with fresh overlaps. If it passes and the
/// tracker has no overlap, then no pair overlaps. All pieces must be placed and evaluated.
pub fn compare_with_recomputation(
    engine: &CollisionEngine,
    tracker: &CollisionTracker,
    cache: &LocalCache,
) -> Result<(), String> {
    let (instance, pieces) = (engine.instance, &engine.pieces);
    let size_weight = |piece: &Piece| instance.orientation(piece).size_weight;
    let overlap = |piece: &Piece, fixed: u32, origin: Point, sizes: f64| {
        let maps = cache.peek(piece.orientation, fixed);
        let translation = maps.minimum_translation(piece.position - origin, instance.tolerances.contact_depth);
        translation.map_or(0.0, |found| (engine.overlap(found.depth, sizes) as f32).max(f32::MIN_POSITIVE))
    };
    let between = |one: &Piece, other: &Piece| {
        let sizes = size_weight(one) * size_weight(other);
        if one.container == other.container { overlap(one, other.orientation, other.position, sizes) } else { 0.0 }
    };
    for ((index, piece), meeting) in pieces.iter().enumerate().zip(meeting_boxes(engine)) {
        let mut indexed = Vec::new();
        engine.for_each_neighbour(piece, |other| indexed.push(other));
        if let Some(other) = meeting.iter().find(|other| !indexed.contains(other)) {
            return Err(format!("the neighbour index misses piece {other} beside piece {index}"));
        }
        for other in meeting.into_iter().chain(tracker.colliding_with(index)) {
            // Whichever moved last has measured the pair, and deep overlaps differ a little between the two.
            let tracked = tracker.overlap(index, other);
            let is_right = tracked == between(piece, &pieces[other]) || tracked == between(&pieces[other], piece);
            if !is_right || tracked != tracker.overlap(other, index) {
                return Err(format!("the tracker has a wrong overlap of {tracked} for pieces {index} and {other}"));
            }
        }
        let stock_type = engine.containers[piece.container as usize].stock_type;
        let forbidden = instance.stock_type(stock_type).forbidden.as_ref().map_or(0.0, |region| {
            let fixed = instance.orientations.len() as u32 + stock_type;
            overlap(piece, fixed, region.origin, forbidden_sizes(size_weight(piece)))
        });
        let count = tracker.colliding_with(index).count() + usize::from(forbidden > 0.0);
        if (forbidden, count) != (tracker.overlap(index, pieces.len()), tracker.collision_count(index)) {
            return Err(format!("the tracker has a wrong count or forbidden overlap for piece {index}"));
        }
    }
    match tracker.row().iter().all(|weight| *weight == 1.0) {
        true => Ok(()),
        false => Err("the tracker has kept the weights of a piece that is placed again".into()),
    }
}

/// For each piece, the others whose boxes meet its own, by a sweep along x.
fn meeting_boxes(engine: &CollisionEngine) -> Vec<Vec<usize>> {
    let placed_box = |(index, piece): (usize, &Piece)| {
        let Bounds { min, max } = engine.instance.orientation(piece).collision_bounds;
        (index, piece.container, Bounds { min: min + piece.position, max: max + piece.position })
    };
    let mut boxes: Vec<_> = engine.pieces.iter().enumerate().map(placed_box).collect();
    boxes.sort_by(|one, other| one.1.cmp(&other.1).then(one.2.min.x.total_cmp(&other.2.min.x)));
    let mut meeting = vec![Vec::new(); boxes.len()];
    for (rank, &(index, container, bounds)) in boxes.iter().enumerate() {
        let near = boxes[rank + 1..].iter().take_while(|other| other.1 == container && other.2.min.x <= bounds.max.x);
        for &(other, ..) in near.filter(|other| other.2.meets(bounds)) {
            meeting[index].push(other);
            meeting[other].push(index);
        }
    }
    meeting
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::Ring;
    use crate::instance::{Arrangement, Container, Instance, LevelOfDetail};
    use crate::model::{Job, Part, Rotations, Stock, StockShape};
    use crate::overlap::cache::MapCache;
    use crate::parallel::ThreadPool;

    /// Two triangles, of which the first has the orientations 0 to 3 and the second 4 to 7.
    fn job() -> Job {
        let triangle = |id: &str, length: f64| {
            let corners = vec![Point::new(0.0, 0.0), Point::new(length, 0.0), Point::new(1.0, 9.0)];
            let rotations = Rotations::Listed(vec![0.0, 75.0]);
            Part { rotations, mirror: true, ..Part::new(id, Ring::from_points(corners)) }
        };
        Job::new(
            vec![Stock::new("roll", StockShape::Roll { width: 50.0 })],
            vec![triangle("a", 12.0), triangle("b", 20.0)],
        )
    }

    #[test]
    fn every_kind_of_stale_state_is_found() {
        let job = job();
        let instance = Instance::new(&job, &ThreadPool::new(Some(1)).unwrap());
        let cache = MapCache::new(&instance, LevelOfDetail::Fine, 1);
        let at = |x| Piece::new(0, Point::new(x, 20.0));
        let fault_after = |change: &dyn Fn(&mut CollisionEngine, &mut CollisionTracker)| {
            let (mut engine, mut tracker) = (CollisionEngine::new(&instance), CollisionTracker::default());
            let (mut local, mut collisions) = (cache.local(0), Vec::new());
            let containers = vec![Container { stock_type: 0, end: 200.0 }];
            engine.load(Arrangement { containers, pieces: vec![at(20.0), at(25.0), at(150.0)] });
            tracker.reset(3);
            engine.cost_among(&at(20.0), [1].into_iter(), tracker.row(), &mut local, &mut collisions);
            tracker.place(0, &collisions);
            change(&mut engine, &mut tracker);
            compare_with_recomputation(&engine, &tracker, &local).err().unwrap_or_default()
        };
        assert_eq!(fault_after(&|_, _| ()), "");
        assert!(fault_after(&|engine, _| engine.pieces[2] = at(22.0)).contains("neighbour index"));
        assert!(fault_after(&|engine, _| engine.place(1, at(26.0))).contains("wrong overlap"));
        assert!(fault_after(&|_, tracker| tracker.reset(3)).contains("wrong overlap of 0"));
        let left_lifted = |_: &mut CollisionEngine, tracker: &mut CollisionTracker| {
            tracker.update_weights(tracker.totals().1);
            tracker.lift(0);
        };
        assert!(fault_after(&left_lifted).contains("kept the weights"));
    }

    #[test]
    fn maps_agree_with_their_own_pair_of_outlines_only() {
        let (job, level) = (job(), LevelOfDetail::Fine);
        let instance = Instance::new(&job, &ThreadPool::new(Some(1)).unwrap());
        let cache = MapCache::new(&instance, level, 1);
        let mut local = cache.local(0);
        for (moving, fixed) in (0..8).flat_map(|moving| (0..8).map(move |fixed| (moving, fixed))) {
            assert_eq!(local.pair(moving, fixed).compare_with_geometry(moving, fixed, &instance, level), Ok(()));
        }
        let mut maps = local.pair(0, 5).clone();
        assert!(maps.compare_with_geometry(5, 0, &instance, level).unwrap_err().contains("penetration map"));
        maps.mapping = local.pair(5, 0).mapping;
        assert!(maps.compare_with_geometry(0, 5, &instance, level).unwrap_err().contains("quantised map"));
    }
}
