//! `stop_delay [--cpu] [WORD...]`: how long each method takes to answer a request to stop, as a Markdown table.
//!
//! Each job is run once for each of several moments, at which the stop is asked for. The longest stretch in which a
//! run did not listen covers the moments in between. `--cpu` uses one thread and Linux's count of its processor time,
//! for a busy machine. Words choose the rows that contain them all.

use std::f64::consts::TAU;
use std::time::Instant;

use nestling::{
    Budget, Error, Job, Observer, Options, Part, Point, Quantity, Ring, Rotations, Silent, Stock, StockShape,
};
use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

/// In seconds. The last is late enough in the budget for a method's last stage.
const MOMENTS: [f64; 4] = [0.0, 0.05, 0.25, 1.1];
const BUDGET: f64 = 1.2;
/// With `--cpu` the budget, which is wall time, is this many times as long.
const CROWDING: f64 = 8.0;

#[derive(Clone, Copy)]
enum StockKind {
    Roll,
    Sheets,
    SmallSheets,
    Hides,
}

/// Part types, copies of each, corners of each, and quarter turns, of which 0 means any angle.
type PartMix = (usize, u32, usize, usize);

const SMALL: PartMix = (6, 1, 7, 2);
const DIFFERENT: PartMix = (5000, 1, 9, 4);
const MANY: PartMix = (50, 1000, 9, 4);
const DETAILED: PartMix = (30, 1, 2000, 4);

/// The method with its settings, and the job. The large jobs of the model-based methods are about the largest that they
/// take.
fn rows() -> Vec<(&'static str, PartMix, StockKind)> {
    let mut rows = Vec::new();
    for method in ["auto", "one-pass", "tabu", "hole-first", "tighten"] {
        rows.extend([SMALL, DIFFERENT, MANY, DETAILED].map(|mix| (method, mix, StockKind::Roll)));
        rows.push((method, (50, 100, 9, 4), StockKind::Sheets));
    }
    rows.extend([("auto", DIFFERENT, StockKind::Sheets), ("auto", (100, 3, 40, 4), StockKind::Hides)]);
    rows.extend([("auto", (40, 200, 9, 4), StockKind::SmallSheets), ("auto", (1, 5000, 200, 4), StockKind::Roll)]);
    rows.push(("auto", (20, 5, 200, 0), StockKind::Roll));
    let model_based = [
        ("dotted-board", (16, 4, 200, 4)),
        ("dotted-board search=lp", (5, 2, 7, 2)),
        ("slice-mip", (17, 1, 9, 4)),
        ("slice-mip form=lifted", (14, 1, 9, 1)),
        ("containment", (30, 10, 200, 4)),
        ("circles", (12, 1, 450, 4)),
    ];
    for (method, large) in model_based {
        rows.extend([(method, (4, 1, 7, 1), StockKind::Roll), (method, large, StockKind::Roll)]);
    }
    rows
}

/// Ragged if it has few corners, and else smooth and finely rippled.
fn outline(random: &mut Xoshiro256PlusPlus, size: f64, corners: usize) -> Ring {
    let waves = [2.0, 3.0, 4.0, 5.0].map(|order| (order, random.random_range(0.0..0.3), random.random_range(0.0..TAU)));
    Ring::from_points((0..corners).map(|index| {
        let angle = TAU * index as f64 / corners as f64;
        let swell: f64 =
            waves.iter().map(|(order, height, phase)| height / order * (order * angle + phase).cos()).sum();
        let ripple = if corners < 20 { random.random_range(-0.4..0.0) } else { 0.004 * (90.0 * angle).cos() };
        Point::at_angle(angle) * (size * (1.0 + swell + ripple))
    }))
}

fn job((part_types, copies, corners, turns): PartMix, stock_kind: StockKind) -> Job {
    let random = &mut Xoshiro256PlusPlus::seed_from_u64(1);
    let width = (100.0 * (part_types as f64 * f64::from(copies)).sqrt()).clamp(300.0, 1250.0);
    let shape = match stock_kind {
        StockKind::Roll => StockShape::Roll { width },
        StockKind::Sheets => StockShape::Sheet { length: 2.0 * width, width },
        StockKind::SmallSheets => StockShape::Sheet { length: 700.0, width: 500.0 },
        StockKind::Hides => StockShape::Outline { outline: outline(random, 0.7 * width, 500), holes: Vec::new() },
    };
    let part = |index: usize| {
        let size = random.random_range(30.0..110.0);
        let mut part = Part::new(index.to_string(), outline(random, size, corners));
        let angles = [0.0, 180.0, 90.0, 270.0][..turns].to_vec();
        part.rotations = if turns == 0 { Rotations::Free } else { Rotations::Listed(angles) };
        part.quantity = Quantity::Count(copies);
        part
    };
    let mut job = Job::new(vec![Stock::new("stock", shape)], (0..part_types).map(part).collect());
    job.gap = 2.0;
    job
}

struct Stopper<'a> {
    clock: &'a dyn Fn() -> f64,
    due: f64,
    last_asked: f64,
    longest_silence: f64,
}

impl Observer for Stopper<'_> {
    fn should_stop(&mut self) -> bool {
        let now = (self.clock)();
        self.longest_silence = self.longest_silence.max(now - self.last_asked);
        self.last_asked = now;
        now >= self.due
    }
}

/// The delay at each moment, unless the run had ended by then, and the longest silence.
fn measure(method: &str, job: &Job, by_processor: bool) -> Result<Vec<Option<f64>>, Error> {
    let start = Instant::now();
    let clock = &|| if by_processor { processor_seconds() } else { start.elapsed().as_secs_f64() };
    let mut options = Options::default();
    (options.budget, options.threads) = (Budget::Work(0), by_processor.then_some(1));
    if method == "tighten" {
        options.start = Some(nestling::nest(job, &options, &mut Silent)?);
    }
    let mut words = method.split([' ', '=']).map(String::from);
    options.method = words.next().unwrap_or_default();
    options.settings.extend(words.next().zip(words.next()));
    options.budget = Budget::Time(if by_processor { CROWDING * BUDGET } else { BUDGET });
    let (mut cells, mut silence) = (Vec::new(), 0.0);
    for moment in MOMENTS {
        let began = clock();
        let mut stopper = Stopper { clock, due: began + moment, last_asked: began, longest_silence: silence };
        nestling::nest(job, &options, &mut stopper)?;
        cells.push(Some(clock() - stopper.due).filter(|delay| *delay >= 0.0));
        silence = stopper.longest_silence;
    }
    cells.push(Some(silence));
    Ok(cells)
}

fn processor_seconds() -> f64 {
    let figures = std::fs::read_to_string("/proc/thread-self/schedstat").expect("--cpu needs Linux");
    figures.split(' ').next().and_then(|word| word.parse::<f64>().ok()).expect("a count of nanoseconds") / 1e9
}

fn main() -> Result<(), Error> {
    let (flags, words): (Vec<String>, Vec<String>) = std::env::args().skip(1).partition(|word| word == "--cpu");
    let moments = MOMENTS.map(|moment| format!("Stop at {moment} s")).join(" | ");
    println!("| Method | Job | {moments} | Longest silence |\n| --- | --- |{}", " ---: |".repeat(MOMENTS.len() + 1));
    for (method, mix, stock_kind) in rows() {
        let (part_types, copies, corners, _) = mix;
        let stock = ["a roll", "sheets", "small sheets", "hides"][stock_kind as usize];
        let name = format!(
            "{method} | {} parts of {part_types} kinds, {corners} corners, on {stock}",
            part_types as u32 * copies
        );
        if words.iter().all(|word| name.contains(word)) {
            let cells = measure(method, &job(mix, stock_kind), !flags.is_empty())?;
            let cell =
                |seconds: Option<f64>| seconds.map_or("over".into(), |seconds| format!("{:.0} ms", 1e3 * seconds));
            println!("| {name} | {} |", cells.into_iter().map(cell).collect::<Vec<_>>().join(" | "));
        }
    }
    Ok(())
}
