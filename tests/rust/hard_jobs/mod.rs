//! Whole runs on random jobs, each made from a number alone. The tests and `examples/random_runs.rs` share them.

mod fields;
mod outlines;
mod workshop;

use std::panic::{AssertUnwindSafe, catch_unwind};

use nestling::geometry::Transform;
use nestling::{
    Budget, Error, ExportFormat, ExportOptions, Goal, Job, Machine, Observer, Options, Part, Pin, Placement, Point,
    Quantity, Ring, Rotations, SettingValues, Silent, Solution, Stock, StockShape, Zone,
};
use outlines::{any_shape, star, untidied};
use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

/// The smallest and the largest part, as powers of ten of a millimetre.
const SIZES: (f64, f64) = (-2.0, 5.0);

const RIVAL_WORK: u64 = 5_000;

pub struct Dice(Xoshiro256PlusPlus);

impl Dice {
    fn between(&mut self, least: f64, most: f64) -> f64 {
        least + (most - least) * self.0.random::<f64>()
    }

    fn power(&mut self, least: f64, most: f64) -> f64 {
        libm::pow(10.0, self.between(least, most))
    }

    fn below(&mut self, count: usize) -> usize {
        self.0.random_range(0..count as u32) as usize
    }

    fn chance(&mut self, share: f64) -> bool {
        self.0.random_bool(share)
    }

    fn pick<Item: Clone>(&mut self, items: &[Item]) -> Item {
        items[self.below(items.len())].clone()
    }

    /// Where a drawing's origin may have left a shape.
    fn offset(&mut self) -> Point {
        let distance = if self.chance(0.25) { self.power(2.0, 8.0) } else { 0.0 };
        Point::at_angle(self.between(0.0, 7.0)) * distance
    }
}

/// Every method, and `tighten`.
pub fn method_names() -> Vec<&'static str> {
    nestling::methods().iter().map(|method| method.name).chain(["tighten"]).collect()
}

pub struct Case {
    pub job: Job,
    pub options: Options,
    /// What cuts its first layout, and how much of a part's edge its tabs may leave.
    pub machine: Option<(Machine, f64)>,
    listener: Listener,
}

/// Some runs are told step by step, which takes code of its own.
#[derive(Clone, Copy)]
struct Listener {
    wants_steps: bool,
}

impl Observer for Listener {
    fn wants_steps(&self) -> bool {
        self.wants_steps
    }
}

pub enum Outcome {
    /// With the program for the first layout, if there is a machine.
    Solved(Solution, Option<String>),
    Refused(Error),
    /// What must never happen.
    Failed(String),
}

impl Case {
    /// The methods take turns. Most jobs are of a sort that their method takes.
    pub fn awkward(number: u64) -> Self {
        let (dice, names) = (&mut Dice(Xoshiro256PlusPlus::seed_from_u64(number)), method_names());
        let method = names[number as usize % names.len()];
        let (job, _) = awkward_job(dice, method);
        Self::with_any_options(job, dice, method)
    }

    /// With an order's fields mixed. Most go to `auto`, since the other methods refuse most of those.
    pub fn order(number: u64) -> Self {
        let dice = &mut Dice(Xoshiro256PlusPlus::seed_from_u64(!number));
        let method = if dice.chance(0.8) { "auto" } else { dice.pick(&method_names()) };
        let is_plain = method == "auto" && dice.chance(0.6);
        let (mut job, size) =
            if is_plain { (workshop::any_job(dice), workshop::SIZE) } else { awkward_job(dice, method) };
        if is_plain && dice.chance(0.15) {
            pin_first_part(&mut job, size);
        }
        fields::mix_in(&mut job, dice, size, if matches!(method, "auto" | "tighten") { 0.25 } else { 0.1 });
        Self::with_any_options(job, dice, method)
    }

    /// A workshop's job, to be cut by a machine.
    pub fn cut(number: u64) -> Self {
        let dice = &mut Dice(Xoshiro256PlusPlus::seed_from_u64(number));
        let mut job = workshop::any_job(dice);
        let machine = Some(workshop::any_machine(&mut job, dice));
        Self { machine, ..Self::with_any_options(job, dice, "auto") }
    }

    fn with_any_options(job: Job, dice: &mut Dice, method: &str) -> Self {
        let options = any_options(dice, method);
        Self { job, options, machine: None, listener: Listener { wants_steps: dice.chance(0.1) } }
    }

    pub fn run(&self) -> Outcome {
        let whole = || {
            let solution = self.solve()?;
            if let Some(fault) = self.fault_of(&solution).or_else(|| self.refutation(&solution)) {
                return Ok(Outcome::Failed(fault));
            }
            Ok(match self.program(&solution) {
                Ok(program) => Outcome::Solved(solution, program),
                // The job was made to suit the machine.
                Err(error) => Outcome::Failed(error.to_string()),
            })
        };
        match catch_unwind(AssertUnwindSafe(whole)) {
            Ok(Ok(outcome)) => outcome,
            Ok(Err::<_, Error>(error)) if error.place.is_some() && !error.remedy.is_empty() => Outcome::Refused(error),
            Ok(Err(error)) => Outcome::Failed(error.to_string()),
            Err(panic) => {
                let text = panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref::<&str>().copied());
                Outcome::Failed(format!("panic: {}", text.unwrap_or_default()))
            }
        }
    }

    fn solve(&self) -> Result<Solution, Error> {
        let (job, options, mut listener) = (&self.job, &self.options, self.listener);
        if options.method != "tighten" {
            return nestling::nest(job, options, &mut listener);
        }
        nestling::tighten(job, &self.by_auto(0)?, options, &mut listener)
    }

    fn by_auto(&self, work: u64) -> Result<Solution, Error> {
        let mut options = Options::default();
        (options.budget, options.seed, options.threads) = (Budget::Work(work), self.options.seed + 1, Some(1));
        nestling::nest(&self.job, &options, &mut Silent)
    }

    fn program(&self, solution: &Solution) -> Result<Option<String>, Error> {
        let Some((machine, _)) = self.machine.as_ref().filter(|_| !solution.layouts.is_empty()) else {
            return Ok(None);
        };
        let mut options = ExportOptions::new(ExportFormat::Gcode);
        (options.machine, options.layout) = (Some(machine.clone()), Some(0));
        Ok(Some(nestling::write_solution(&self.job, solution, &options)?.files.remove(0).text))
    }

    fn fault_of(&self, solution: &Solution) -> Option<String> {
        let is_endless = self.job.stock.iter().all(|stock| stock.quantity.is_none());
        let dropped = solution.unplaced.iter().find(|unplaced| is_endless && unplaced.reason.contains("no room"));
        let fault = nestling::check(&self.job, solution).faults.first().map(ToString::to_string);
        fault.or(dropped.map(|unplaced| format!("{} is left out, though the stock has no end", unplaced.part)))
    }

    /// A solution that is called optimal must hold against another search.
    fn refutation(&self, solution: &Solution) -> Option<String> {
        let rival = solution.optimal.then(|| self.by_auto(RIVAL_WORK).ok()).flatten()?;
        let [own, other] = [solution, &rival].map(|solution| {
            let figures = nestling::check(&self.job, solution).figures;
            let lengths = solution.layouts.iter().map(|layout| layout.length);
            match self.job.goal() {
                Goal::Value => -figures.value,
                _ if figures.unplaced > 0 => f64::INFINITY,
                Goal::Length => lengths.sum(),
                _ => figures.cost,
            }
        });
        let slack = if solution.method == "circles" { 0.01 } else { 1e-4 };
        // The rival's parts may overlap by a hair each.
        let hair = if self.job.goal() == Goal::Length { 2e-6 * self.job.stock[0].width() } else { 0.0 };
        (other < own - slack * own.abs() - hair).then(|| format!("{own} is called optimal, but auto finds {other}"))
    }
}

/// The job, and the size of its larger parts.
fn awkward_job(dice: &mut Dice, method: &str) -> (Job, f64) {
    let takes_all = matches!(method, "auto" | "circles" | "tighten") || dice.chance(0.02);
    let takes_sheets = takes_all || matches!(method, "one-pass" | "tabu" | "hole-first");
    let size = if dice.chance(0.3) { dice.pick(&[0.01, 1.0, 100.0, 1e5]) } else { dice.power(SIZES.0, SIZES.1) };
    let most_copies = if matches!(method, "slice-mip" | "circles") { 2 } else { 5 };
    let parts = (0..1 + dice.below(4)).map(|index| any_part(dice, index, size, most_copies, takes_all)).collect();
    let mut job = Job::new(any_stock(dice, size, takes_sheets, takes_all), parts);
    let mut distance = || if dice.chance(0.5) { 0.0 } else { size * dice.power(-7.0, -0.5) };
    (job.gap, job.margin) = (distance(), distance());
    if job.goal() == Goal::Sheets && method != "circles" && dice.chance(0.3) {
        job.goal = Some(Goal::Value);
        if job.parts[0].net_area() > job.stock[0].area(0.0) / 60.0 && dice.chance(0.5) {
            job.parts[0].quantity = Quantity::Unlimited;
        }
    }
    if takes_all && method != "circles" && dice.chance(0.1) {
        pin_first_part(&mut job, size);
    }
    (job, size)
}

fn any_part(dice: &mut Dice, index: usize, job_size: f64, most_copies: usize, may_be_free: bool) -> Part {
    let size = match dice.below(40) {
        0 => dice.power(SIZES.0, SIZES.1),
        1..5 => job_size * dice.power(-3.0, 0.0),
        5..20 => job_size * dice.pick(&[1.0, 0.5, 0.25]),
        _ => job_size * dice.between(0.2, 1.0),
    };
    let askew = if dice.chance(0.25) { dice.between(0.0, 360.0) } else { 0.0 };
    let away = Transform::new(false, askew, dice.offset());
    let shape = any_shape(dice).into_iter();
    let mut rings = shape.map(|ring| untidied(dice, ring).scaled(size.max(0.01)).transformed(&away));
    let mut part = Part::new(format!("part {index}"), rings.next().unwrap_or_default());
    part.holes = rings.collect();
    let lists: [&[f64]; 5] = [&[0.0], &[0.0, 180.0], &[0.0, 90.0, 180.0, 270.0], &[33.3, -90.0], &[1e-5, 360.0]];
    let is_free = may_be_free && dice.chance(0.25);
    part.rotations = if is_free { Rotations::Free } else { Rotations::Listed(dice.pick(&lists).to_vec()) };
    (part.quantity, part.mirror) = (Quantity::Count(1 + dice.below(most_copies) as u32), dice.chance(0.2));
    (part.min_grade, part.value) = (dice.chance(0.3).then_some(1.0), dice.pick(&[None, None, Some(0.0), Some(7.0)]));
    part
}

fn any_stock(dice: &mut Dice, size: f64, takes_sheets: bool, takes_all: bool) -> Vec<Stock> {
    let side = |dice: &mut Dice| match dice.below(20) {
        0 => size * dice.power(1.0, 3.0),
        1..6 => size * dice.pick(&[1.0, 2.0]),
        _ => size * dice.between(1.2, 4.0),
    };
    let is_roll = !takes_sheets || dice.chance(0.35);
    let one = |index| {
        let (length, width) = (side(dice), side(dice));
        let (shape, middle) = if is_roll {
            (StockShape::Roll { width }, Point::new(length, width) * 0.5)
        } else if takes_all && dice.chance(0.5) {
            let (away, corners) = (Transform::new(false, 0.0, dice.offset()), 5 + dice.below(30));
            let edge = if dice.chance(0.7) { star(dice, corners, 0.6) } else { any_shape(dice).swap_remove(0) };
            let holes = (0..dice.below(3)).map(|_| blemish(dice, size, away.offset)).collect();
            let outline = untidied(dice, edge).scaled(2.0 * width).transformed(&away);
            (StockShape::Outline { outline, holes }, away.offset)
        } else {
            (StockShape::Sheet { length, width }, Point::new(length, width) * 0.5)
        };
        let mut stock = Stock::new(format!("stock {index}"), shape);
        if takes_all && dice.chance(0.25) {
            stock.zones.push(Zone::new(blemish(dice, size, middle), 1.0));
        }
        if !is_roll {
            (stock.quantity, stock.cost) =
                (dice.pick(&[None, None, Some(2)]), dice.pick(&[None, Some(0.0), Some(5.0)]));
        }
        stock
    };
    let mut stock: Vec<Stock> = (0..2).map(one).collect();
    stock.truncate(if !is_roll && dice.chance(0.1) { 2 } else { 1 });
    stock
}

/// A defect or a zone, which may cross another or the edge.
fn blemish(dice: &mut Dice, size: f64, near: Point) -> Ring {
    let at = near + Point::new(dice.between(-1.0, 1.0), dice.between(-1.0, 1.0)) * size;
    let ring = any_shape(dice).swap_remove(0).scaled(size * dice.between(0.1, 0.7));
    ring.transformed(&Transform::new(false, 0.0, at))
}

fn pin_first_part(job: &mut Job, size: f64) {
    let part = &job.parts[0];
    let degrees = if let Rotations::Listed(angles) = &part.rotations { angles[0] } else { 17.0 };
    let bounds = part.outline.transformed(&Transform::new(false, degrees, Point::default())).bounds();
    let at = match &job.stock[0].shape {
        StockShape::Outline { outline, .. } => outline.bounds().centre() - bounds.centre(),
        _ => Point::new(job.margin + size / 8.0, job.margin) - bounds.min,
    };
    job.pinned.push(Pin::new(&job.stock[0].id, 0, Placement::new(&part.id, at.x, at.y, degrees, false)));
}

fn any_options(dice: &mut Dice, method: &str) -> Options {
    let mut options = Options::default();
    options.budget = Budget::Work(dice.pick(&[0, 300, 3_000, 3_000, 10_000]));
    (options.method, options.seed, options.threads) = (method.into(), dice.below(1000) as u64, Some(1));
    for setting in nestling::methods().iter().filter(|known| known.name == method).flat_map(|known| known.settings) {
        let value = match setting.values {
            SettingValues::Choice { choices } => dice.pick(choices),
            SettingValues::Boolean => dice.pick(&["true", "false"]),
            _ => continue,
        };
        if dice.chance(0.5) {
            options.settings.insert(setting.key.into(), value.into());
        }
    }
    options
}
