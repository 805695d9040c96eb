//! Jobs as a workshop has them, in millimetres, with a machine to cut them.

use nestling::geometry::Transform;
use nestling::{InputFile, Job, Machine, Part, Point, Quantity, Ring, Rotations, Stock, StockShape};
use serde_json::json;

use super::Dice;
use super::outlines::{disc, ring, star, with_bulges};

/// That of the larger parts.
pub const SIZE: f64 = 120.0;

fn any_outline(dice: &mut Dice, length: f64, width: f64) -> Ring {
    let (x, y) = (length * dice.between(0.3, 0.7), width * dice.between(0.3, 0.7));
    let (small, corners) = (dice.between(1.0, 6.0), 5 + dice.below(8));
    let middle = Transform::new(false, 0.0, Point::new(length, width) * 0.5);
    let notched = |from: f64, to: f64, depth: f64| {
        let notch = [(to, width), (to, width - depth), (from, width - depth), (from, width)];
        ring(&[&[(0., 0.), (length, 0.), (length, width)][..], &notch, &[(0., width)]].concat())
    };
    match dice.below(10) {
        0..3 => Ring::rectangle(length, width),
        3 => ring(&[(0., 0.), (length, 0.), (length, y), (x, y), (x, width), (0., width)]),
        4 => ring(&[(0., 0.), (length, 0.), (x, width), (0., width)]),
        // A slot, and a shallow recess.
        5 => notched(x, x + small, y),
        6 => notched(0.2 * length, 0.8 * length, small),
        7 => with_bulges(Ring::rectangle(length, width), &[0.0, 1.0, dice.pick(&[0.0, -0.1, 0.2])]),
        8 => disc(length / 2.0, width / 2.0, width / 2.0),
        _ => star(dice, corners, 0.5).scaled(length).transformed(&middle),
    }
}

fn any_part(dice: &mut Dice, index: usize) -> Part {
    let size = SIZE * dice.pick(&[1.0, 1.0, 0.5, 0.25]);
    let (length, width) = ((size * dice.between(0.6, 1.0)).round(), (size * dice.between(0.5, 0.8)).round());
    let mut part = Part::new(format!("part {index}"), any_outline(dice, length, width));
    let is_rectangle = part.outline == Ring::rectangle(length, width);
    if is_rectangle && dice.chance(0.6) {
        let window = Ring::rectangle(length - 12.0, width - 12.0);
        let window = window.transformed(&Transform::new(false, 0.0, Point::new(6.0, 6.0)));
        let bore = disc(length / 2.0, width / 2.0, width * dice.between(0.2, 0.4));
        part.holes.push(if width > 20.0 && dice.chance(0.5) { window } else { bore });
    }
    let turns = Rotations::Listed(vec![0.0, 90.0, 180.0, 270.0]);
    part.rotations = dice.pick(&[turns.clone(), turns, Rotations::Listed(vec![0.0, 180.0]), Rotations::Free]);
    (part.quantity, part.mirror) = (Quantity::Count(1 + dice.below(5) as u32), dice.chance(0.2));
    part
}

pub fn any_job(dice: &mut Dice) -> Job {
    let (length, width) = (SIZE * dice.between(2.0, 4.0), SIZE * dice.between(1.5, 2.5));
    let shape = if dice.chance(0.2) { StockShape::Roll { width } } else { StockShape::Sheet { length, width } };
    let mut stock = Stock::new("stock", shape);
    stock.quantity =
        dice.pick(&[None, None, Some(1), Some(2)]).filter(|_| matches!(stock.shape, StockShape::Sheet { .. }));
    let mut job = Job::new(vec![stock], (0..1 + dice.below(4)).map(|index| any_part(dice, index)).collect());
    (job.gap, job.margin) = (dice.pick(&[0.0, 2.0, 5.0]), dice.pick(&[0.0, 3.0, 10.0]));
    job
}

/// It also gives the job a gap that the machine can cut, or shared cuts. With it comes what tabs may leave of a part.
pub fn any_machine(job: &mut Job, dice: &mut Dice) -> (Machine, f64) {
    let (dialect, least, most) = dice.pick(&[("grbl", 0.1, 0.4), ("plasmac", 0.8, 2.5), ("router", 1.0, 4.0)]);
    let kerf = (100.0 * dice.between(least, most)).round() / 100.0;
    job.gap = kerf * dice.pick(&[1.0, 1.5, 2.0, 3.0, 6.0]);
    job.common_line = dice.chance(0.4).then_some(kerf);
    let mut machine = json!({ "version": 1, "dialect": dialect, "kerf": kerf, "feed": 2000 });
    if dice.chance(0.3) {
        machine["leads"] = json!({ "lead_in": dice.between(0.5, 8.0), "lead_out": dice.pick(&[0.0, 0.5, 3.0]) });
    }
    let has_tabs = dice.chance(0.2);
    if has_tabs {
        machine["tabs"] = json!({ "count": 2, "width": 1.5 });
    }
    // A part also gets its neighbours' tabs, where their cuts run together. A round tool leaves each wider at the edge.
    let uncut = if has_tabs { 8.0 * (1.5 + kerf) } else { 0.0 };
    (nestling::read_machine(&InputFile::new("machine", machine.to_string())).unwrap(), uncut)
}
