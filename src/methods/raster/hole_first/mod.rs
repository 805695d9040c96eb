//! `hole-first`: one pass by falling area, into a hole wherever one takes the part.
//!
//! Source: Djilali, Fouad and Kouloughli, "Optimizing the placement of irregular shapes 2D Nesting", section III.
//! Departures, with their reasons in `docs/methods.md#hole-first`: (1) the feasible positions come from the raster on
//! which the holes are measured, not from no-fit polygons; (2) bottom-left means leftmost, then lowest; (3) MU is the
//! placed area over the area of the joint hull; (4) the rotations are the job's; (5) further sheets are opened as
//! needed.

mod rules;

use rand::SeedableRng;
use rules::{LayoutHull, PlacementRule, RuleSearch, ScoredPosition};

use super::{
    RESOLUTION, RasterInstance, RasterPlan, RasterSheet, RasterWorker, SearchArea, WorkerChannel, run_workers,
};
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
enum HolePolicy {
    First,
    Equal,
    Never,
}

fn nest(run: &mut Run) -> Result<(), Error> {
    require_plain(run.job, METHOD.name)?;
    let rules = RULE.choice(run.options)?.map_or(&PlacementRule::ALL[..], |index| &PlacementRule::ALL[index..=index]);
    let policy =
        [HolePolicy::First, HolePolicy::Equal, HolePolicy::Never][HOLES.choice(run.options)?.unwrap_or_default()];
    let instance = run.instance()?;
    let Some(raster) = RasterInstance::new(run, &instance, FINENESS)? else { return Ok(()) };
    let channels: Vec<WorkerChannel> = rules.iter().map(|_| WorkerChannel::default()).collect();
    let (seed, is_tracing) = (run.options.seed, run.wants_steps());
    run_workers(run, &raster, &channels, |number, channel| {
        let worker = RasterWorker::new(&raster, channel, OverlapTest::Words, Exterior::Flooded, is_tracing);
        HoleFirst { worker, rule: rules[number], policy, random: Random::seed_from_u64(seed), hulls: Vec::new() }.run()
    });
    Ok(())
}

struct HoleFirst<'a> {
    worker: RasterWorker<'a>,
    rule: PlacementRule,
    policy: HolePolicy,
    random: Random,
    /// One for each sheet.
    hulls: Vec<LayoutHull>,
}

impl HoleFirst<'_> {
    async fn run(mut self) {
        let raster = self.worker.raster;
        let mut plan = RasterPlan::new(raster);
        for &part_type in &raster.order {
            while plan.remaining.copies[part_type] > 0 && self.place(&mut plan, part_type).await {}
        }
        self.worker.offer(plan.to_sheets(raster));
    }

    /// Tries the holes from the one nearest the part's area, then the open stock sheet by sheet, then a new sheet.
    async fn place(&mut self, plan: &mut RasterPlan, part_type: usize) -> bool {
        let raster = self.worker.raster;
        let open = if self.policy == HolePolicy::Equal { SearchArea::Anywhere } else { SearchArea::External };
        let mut holes = Vec::new();
        for (number, sheet) in plan.sheets.iter_mut().enumerate() {
            self.worker.find_holes(sheet).await;
            self.worker.spend(20 + sheet.holes.list.len() as u64).await;
            if self.policy == HolePolicy::First {
                holes.extend(sheet.holes_for(raster, part_type).map(|(size, area)| (size, number, area)));
            }
        }
        holes.sort_unstable();
        let sheets = 0..plan.sheets.len();
        for (_, number, area) in holes.into_iter().chain(sheets.map(|number| (0, number, open))) {
            if self.place_in(plan, part_type, number, area).await {
                return true;
            }
        }
        if !plan.open(raster, part_type) {
            return false;
        }
        self.hulls.push(LayoutHull::default());
        let last = plan.sheets.len() - 1;
        self.worker.find_holes(&mut plan.sheets[last]).await;
        self.place_in(plan, part_type, last, open).await
    }

    async fn place_in(&mut self, plan: &mut RasterPlan, part_type: usize, number: usize, area: SearchArea) -> bool {
        let (raster, sheet) = (self.worker.raster, &mut plan.sheets[number]);
        if sheet.unplaceable.contains(&(part_type, area)) {
            return false;
        }
        let (rule, placed_hull) = (self.rule, &self.hulls[number]);
        let mut search = RuleSearch { worker: &mut self.worker, rule, placed_hull, sheet, area };
        let choices = search.choices(part_type, &mut self.random).await;
        let Some(piece) = choices.first().map(|choice| choice.piece) else {
            sheet.unplaceable.insert((part_type, area));
            return false;
        };
        if self.worker.is_tracing {
            self.emit(sheet, area, &choices);
        }
        self.worker.add_to_draft(number, sheet, &piece);
        if self.rule == PlacementRule::MaximumUse {
            self.hulls[number].add(raster, sheet.stock_type, &piece);
        }
        plan.place(raster, number, piece);
        true
    }

    fn emit(&self, sheet: &RasterSheet, area: SearchArea, choices: &[ScoredPosition]) {
        let raster = self.worker.raster;
        let (rule, name) = (self.rule.name(), raster.name(&choices[0].piece));
        let (action, text) = match area {
            SearchArea::Hole(_) => ("fill", format!("{rule}: {name} goes into the smallest hole that takes it.")),
            _ if self.policy == HolePolicy::First => {
                ("place", format!("{rule}: no hole takes {name}, so the rule places it."))
            }
            _ => ("place", format!("{rule}: the rule places {name}.")),
        };
        let candidates =
            choices.iter().map(|choice| raster.candidate(sheet, &choice.piece, choice.score, None)).collect();
        let regions = raster.regions(sheet, area);
        self.worker.emit(Step { candidates, chosen: Some(0), regions, ..raster.step(action, text, sheet) });
    }
}
