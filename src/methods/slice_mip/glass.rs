//! Broken glass: a square pane in shards, whose shortest roll is known to be the pane itself.

use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng};

use crate::geometry::polygon::{box_contour, perimeter, sides, signed_area, winding_number};
use crate::geometry::{Bounds, Contour, Point, Ring};
use crate::model::{Error, Job, Layout, Part, Placement, Solution, Stock, StockShape};
use crate::search::Random;

const MOST_SHARDS: u32 = 200;
const SIDE: f64 = 100.0;
/// Of this many random cracks the most even is taken, which keeps splinters away.
const CRACKS_TRIED: usize = 6;
/// How far the bend of a crack may be off its line, as a share of its length.
const BEND: f64 = 0.2;

/// A pane 100 by 100 in `pieces` shards, as a job on a roll 100 wide, and the pane put together again.
///
/// ```
/// let (job, whole) = nestling::broken_glass(7, 1)?;
/// assert_eq!(job.parts.len(), 7);
/// assert!(nestling::check(&job, &whole).is_valid());
/// # Ok::<(), nestling::Error>(())
/// ```
pub fn broken_glass(pieces: u32, seed: u64) -> Result<(Job, Solution), Error> {
    if !(2..=MOST_SHARDS).contains(&pieces) {
        let cause = format!("{pieces} is outside the limit of 2 to {MOST_SHARDS} pieces.");
        return Err(Error::new(cause, "Give a number in that range.").at("pieces"));
    }
    let mut random = Random::seed_from_u64(seed);
    let mut shards = vec![box_contour(Bounds { min: Point::default(), max: Point::new(SIDE, SIDE) })];
    while shards.len() < pieces as usize {
        shards.sort_by(|first, second| signed_area(first).total_cmp(&signed_area(second)));
        let largest = shards.pop().unwrap_or_default();
        let cracks = std::iter::repeat_with(|| cracked(&largest, &mut random)).flatten().take(CRACKS_TRIED);
        shards
            .extend(cracks.max_by(|first, second| evenness(first).total_cmp(&evenness(second))).into_iter().flatten());
    }
    shards.shuffle(&mut random);

    // Each shard is drawn at the origin, so that its coordinates give nothing away.
    let (parts, placements) = (1..)
        .zip(&shards)
        .map(|(number, shard)| {
            let (id, corner) = (format!("shard-{number}"), Bounds::around(shard.iter().copied()).min);
            let outline = Ring::from_points(shard.iter().map(|&point| point - corner));
            (Part::new(&id, outline), Placement::new(id, corner.x, corner.y, 0.0, false))
        })
        .unzip();
    let mut job = Job::new(vec![Stock::new("pane", StockShape::Roll { width: SIDE })], parts);
    job.name = Some(format!("glass-{pieces}-{seed}"));
    let layouts = vec![Layout::new("pane", 1, SIDE, placements)];
    let whole = Solution {
        method: "glass".into(),
        seed,
        layouts,
        density: 1.0,
        optimal: true,
        bound: Some(SIDE),
        ..Solution::default()
    };
    Ok((job, whole))
}

/// The two halves of a shard, cracked from a point on one side to a point on another, with a bend on the way.
/// Absent if that crack would leave the shard.
fn cracked(shard: &Contour, random: &mut Random) -> Option<[Contour; 2]> {
    let count = shard.len();
    let first = random.random_range(0..count as u32) as usize;
    let second = (first + random.random_range(1..count as u32) as usize) % count;
    let [from, to] = [first, second]
        .map(|side| shard[side] + (shard[(side + 1) % count] - shard[side]) * random.random_range(0.15..0.85));
    let bend =
        from + (to - from) * random.random_range(0.3..0.7) + (to - from).left() * random.random_range(-BEND..BEND);
    let stays_clear = |end: Point, own: usize| {
        let is_split = |(start, end): (Point, Point), one: Point, other: Point| {
            (end - start).cross(one - start) * (end - start).cross(other - start) <= 0.0
        };
        let is_crossed = |side: (Point, Point)| is_split(side, end, bend) && is_split((end, bend), side.0, side.1);
        sides(shard).enumerate().all(|(number, side)| number == own || !is_crossed(side))
    };
    let half = |(start, after): (Point, usize), (end, before): (Point, usize)| {
        let between = (1..=(before + count - after) % count).map(|offset| shard[(after + offset) % count]);
        [start].into_iter().chain(between).chain([end, bend]).collect()
    };
    (winding_number(std::slice::from_ref(shard), bend) == 1 && stays_clear(from, first) && stays_clear(to, second))
        .then(|| [half((from, first), (to, second)), half((to, second), (from, first))])
}

fn evenness(halves: &[Contour; 2]) -> f64 {
    let thickness = |half: &Contour| signed_area(half) / perimeter(half);
    thickness(&halves[0]).min(thickness(&halves[1]))
}
