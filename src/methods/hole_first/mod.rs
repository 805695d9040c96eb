//! `hole-first`: one pass by falling area, into a hole wherever one takes the part. `docs/methods/hole-first.md`
//! describes it.
//!
//! Source: Djilali, Fouad and Kouloughli, "Optimizing the placement of irregular shapes 2D Nesting", section III.
//! Departures, each with its reason on that page: (1) the feasible positions come from the raster on which the
//! holes are measured, not from no-fit polygons; (2) bottom-left means leftmost, then lowest; (3) MU is the placed
//! area over the area of the joint hull; (4) the rotations are the job's; (5) further sheets are opened as needed.

mod rules;

use rand::SeedableRng;
use rules::{Choice, Heap, Rule};

use super::raster::{Board, Nest, Pace, RESOLUTION, Raster, Room, Worker, drive};
use crate::geometry::bitmap::{Exterior, OverlapTest};
use crate::model::Error;
use crate::search::{Method, Random, Run, Setting, SettingValues, Step, require_plain};

pub const METHOD: Method = Method {
    name: "hole-first",
    summary: "Places the parts once, largest first, each into a hole if one takes it and else by a placement rule.",
    settings: &[RULE, HOLES, RESOLUTION],
    nest,
    linear_model: None,
};

const RULE: Setting = Setting {
    key: "rule",
    summary: "Bottom-left, minimum length or maximum use of the hull. Without it, all three run and the best is kept.",
    values: SettingValues::Choice { choices: &["bl", "ml", "mu"] },
    default: None,
};
const HOLES: Setting = Setting {
    key: "holes",
    summary: "Whether holes are tried first, are places like any other, or are never filled.",
    values: SettingValues::Choice { choices: &["first", "equal", "never"] },
    default: Some("first"),
};

/// Cells along a typical part. One pass can afford more than a search.
const FINENESS: f64 = 100.0;

#[derive(Clone, Copy, PartialEq)]
enum Filling {
    First,
    Equal,
    Never,
}

fn nest(run: &mut Run) -> Result<(), Error> {
    require_plain(run.job, METHOD.name)?;
    let rules = RULE.choice(run.options)?.map_or(&Rule::ALL[..], |index| &Rule::ALL[index..=index]);
    let filling = [Filling::First, Filling::Equal, Filling::Never][HOLES.choice(run.options)?.unwrap_or_default()];
    let instance = run.instance()?;
    let Some(raster) = Raster::new(run, &instance, FINENESS)? else { return Ok(()) };
    let paces: Vec<Pace> = rules.iter().map(|_| Pace::default()).collect();
    let (seed, tells) = (run.options.seed, run.wants_steps());
    drive(run, &raster, &paces, |number, pace| {
        let worker = Worker::new(&raster, pace, OverlapTest::Words, Exterior::Flooded, tells);
        Pass { worker, rule: rules[number], filling, random: Random::seed_from_u64(seed), heaps: Vec::new() }.run()
    });
    Ok(())
}

struct Pass<'a> {
    worker: Worker<'a>,
    rule: Rule,
    filling: Filling,
    random: Random,
    /// One for each board.
    heaps: Vec<Heap>,
}

impl Pass<'_> {
    async fn run(mut self) {
        let raster = self.worker.raster;
        let mut nest = Nest::new(raster);
        for &part_type in &raster.order {
            while nest.left.copies[part_type] > 0 && self.place(&mut nest, part_type).await {}
        }
        self.worker.offer(nest.plan(raster));
    }

    /// Tries the holes from the one nearest the part's area, then the open stock sheet by sheet, then a new sheet.
    async fn place(&mut self, nest: &mut Nest, part_type: usize) -> bool {
        let raster = self.worker.raster;
        let open = if self.filling == Filling::Equal { Room::Anywhere } else { Room::Outside };
        let mut holes = Vec::new();
        for (number, board) in nest.boards.iter_mut().enumerate() {
            self.worker.survey(board).await;
            self.worker.spend(20 + board.holes.list.len() as u64).await;
            if self.filling == Filling::First {
                holes.extend(board.holes_for(raster, part_type).map(|(area, room)| (area, number, room)));
            }
        }
        holes.sort_unstable();
        let boards = 0..nest.boards.len();
        for (_, number, room) in holes.into_iter().chain(boards.map(|number| (0, number, open))) {
            if self.place_in(nest, part_type, number, room).await {
                return true;
            }
        }
        if !nest.open(raster, part_type) {
            return false;
        }
        self.heaps.push(Heap::default());
        let last = nest.boards.len() - 1;
        self.worker.survey(&mut nest.boards[last]).await;
        self.place_in(nest, part_type, last, open).await
    }

    async fn place_in(&mut self, nest: &mut Nest, part_type: usize, number: usize, room: Room) -> bool {
        let (raster, board) = (self.worker.raster, &mut nest.boards[number]);
        if board.unplaceable.contains(&(part_type, room)) {
            return false;
        }
        let choices = self.choices(board, number, part_type, room).await;
        let Some(laid) = choices.first().map(|choice| choice.laid) else {
            board.unplaceable.insert((part_type, room));
            return false;
        };
        if self.worker.tells {
            self.tell(board, room, &choices);
        }
        self.worker.sketch(number, board, &laid);
        if self.rule == Rule::MaximumUse {
            self.heaps[number].add(raster, board.stock_type, &laid);
        }
        nest.lay(raster, number, laid);
        true
    }

    fn tell(&self, board: &Board, room: Room, choices: &[Choice]) {
        let raster = self.worker.raster;
        let (rule, name) = (self.rule.name(), raster.name(&choices[0].laid));
        let (action, text) = match room {
            Room::Hole(_) => ("fill", format!("{rule}: {name} goes into the smallest hole that takes it.")),
            _ if self.filling == Filling::First => {
                ("place", format!("{rule}: no hole takes {name}, so the rule places it."))
            }
            _ => ("place", format!("{rule}: the rule places {name}.")),
        };
        self.worker.tell(Step {
            candidates: choices
                .iter()
                .map(|choice| raster.candidate(board, &choice.laid, choice.score, None))
                .collect(),
            chosen: Some(0),
            regions: raster.regions(board, room),
            ..raster.step(action, text, board)
        });
    }
}
