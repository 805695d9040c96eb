//! The fields of an order, mixed into any job: materials, priorities, extras, groups, islands, tilt, matches, saws and
//! shared cuts.

use nestling::geometry::Transform;
use nestling::{Axes, Goal, Island, Job, Match, Pattern, Point, Quantity, Rotations, Stock, StockShape};

use super::Dice;
use super::outlines::any_shape;

/// Each of them is in about this `share` of the jobs. `size` is that of the larger parts.
pub fn mix_in(job: &mut Job, dice: &mut Dice, size: f64, share: f64) {
    let all: [fn(&mut Job, &mut Dice, f64); 10] =
        [priorities, extras, groups, islands, tilt, matches, guillotine, shared_cuts, own_spacing, materials];
    for add in all {
        if dice.chance(share) {
            add(job, dice, size);
        }
    }
}

fn priorities(job: &mut Job, dice: &mut Dice, _: f64) {
    job.parts.iter_mut().for_each(|part| part.priority = dice.pick(&[-1, 0, 0, 1, 5]));
    job.priority_first = dice.chance(0.3);
}

fn extras(job: &mut Job, dice: &mut Dice, _: f64) {
    // check.py finds no part at the end of a layout that ends at a negative x, and then blames the extras.
    let is_left =
        |stock: &Stock| matches!(&stock.shape, StockShape::Outline { outline, .. } if outline.bounds().min.x < 0.0);
    if job.stock.iter().any(is_left) {
        return;
    }
    for (index, part) in job.parts.iter_mut().enumerate().filter(|(_, part)| part.quantity != Quantity::Unlimited) {
        part.extra = dice.pick(&[0, 1, 3, 12]);
        if index > 0 && part.extra > 0 && dice.chance(0.4) {
            part.quantity = Quantity::Count(0);
        }
    }
}

fn groups(job: &mut Job, dice: &mut Dice, _: f64) {
    for part in job.parts.iter_mut().filter(|part| part.quantity != Quantity::Unlimited && part.extra == 0) {
        part.group = dice.pick(&[None, Some("left"), Some("right")]).map(Into::into);
    }
}

/// Beside the outline, or now and then wherever chance puts them.
fn islands(job: &mut Job, dice: &mut Dice, _: f64) {
    let last = job.parts.len() - 1;
    let part = &mut job.parts[last];
    let (bounds, side) = (part.outline.bounds(), part.outline.bounds().size().length() * dice.between(0.05, 0.3));
    for row in 0..1 + dice.below(2) {
        let beside = Point::new(bounds.max.x + side * dice.between(0.6, 2.0), bounds.min.y + 2.0 * side * row as f64);
        let away = Transform::new(false, 0.0, if dice.chance(0.1) { bounds.centre() } else { beside });
        let mut rings = any_shape(dice).into_iter().map(|ring| ring.scaled(side).transformed(&away));
        part.islands.push(Island::new(rings.next().unwrap(), rings.collect()));
    }
}

fn tilt(job: &mut Job, dice: &mut Dice, _: f64) {
    for part in job.parts.iter_mut().filter(|part| part.rotations != Rotations::Free) {
        part.tilt = dice.pick(&[0.0, 0.01, 3.0, 3.0, 45.0]);
    }
}

fn matches(job: &mut Job, dice: &mut Dice, size: f64) {
    for stock in &mut job.stock {
        let [x, y] = [(); 2].map(|()| size * dice.power(-2.0, 0.0));
        let (x, y) = dice.pick(&[(Some(x), Some(y)), (Some(x), Some(y)), (Some(x), None), (None, Some(y))]);
        let pattern = stock.pattern.insert(Pattern::new(x, y));
        pattern.origin = Point::new(dice.between(-1.0, 1.0), dice.between(0.0, 1.0)) * dice.pick(&[0.0, size]);
    }
    // A pin would seldom lie on the pattern.
    for part in job.parts.iter_mut().skip(job.pinned.len()) {
        let mut point = Match::new(part.outline.0[dice.below(part.outline.0.len())].point);
        point.axes = dice.pick(&[Axes::X, Axes::Y, Axes::Xy, Axes::Xy]);
        point.link = dice.pick(&[None, None, Some("yoke"), Some("yoke"), Some("cuff")]).map(Into::into);
        part.matching = dice.chance(0.7).then_some(point);
    }
}

fn guillotine(job: &mut Job, dice: &mut Dice, _: f64) {
    for stock in job.stock.iter_mut().filter(|stock| !matches!(stock.shape, StockShape::Outline { .. })) {
        (stock.guillotine, stock.stages) = (true, dice.pick(&[None, None, Some(2), Some(3)]));
    }
}

fn shared_cuts(job: &mut Job, dice: &mut Dice, size: f64) {
    let kerf = size * dice.power(-3.0, -1.5);
    (job.common_line, job.gap) = (Some(kerf), dice.pick(&[job.gap, kerf, 3.0 * kerf]));
}

fn own_spacing(job: &mut Job, dice: &mut Dice, size: f64) {
    // A pin is placed by the job's margin.
    for stock in job.stock.iter_mut().skip(job.pinned.len()) {
        [stock.gap, stock.margin] = [(); 2].map(|()| dice.pick(&[None, Some(0.0), Some(0.03 * size)]));
    }
}

/// A second one, on stock like the first's or on a roll, and spelled as people do.
fn materials(job: &mut Job, dice: &mut Dice, _: f64) {
    let mut other = job.stock[0].clone();
    if job.goal != Some(Goal::Value) && dice.chance(0.3) {
        (other.shape, other.quantity, other.cost) = (StockShape::Roll { width: other.width() }, None, None);
    }
    let (name, thickness) = dice.pick(&[("oak", 3.0), ("mild steel", 3.02)]);
    (other.id, other.material, other.thickness) = ("other".into(), Some(name.into()), Some(thickness));
    for stock in &mut job.stock {
        (stock.material, stock.thickness) = (Some("mild steel".into()), Some(3.0));
    }
    job.stock.push(other);
    for (index, part) in job.parts.iter_mut().enumerate() {
        let (name, thickness) = if index > 0 && dice.chance(0.5) { (name, thickness) } else { ("Mild  Steel", 3.004) };
        (part.material, part.thickness) = (Some(name.into()), Some(thickness));
    }
}
