//! The last stage for parts that may turn freely: all pieces slide and turn together, by any angle.
//!
//! Each trial swells the pieces' skins, which shakes the layout loose, and then thins them step by step while the
//! end wall presses. It needs no penetration maps, which exist only for fixed angles.

mod bodies;
mod descent;

use bodies::{Bodies, Contacts, Load};
use descent::Descent;
use rand::{RngExt, SeedableRng};

use super::search::Search;
use crate::geometry::Transform;
use crate::instance::{Instance, LevelOfDetail, Sheet};
use crate::model::{Goal, Layout, Rotations};
use crate::search::{Random, WorkCounter};

/// A longer layout would not come to rest in the time that there is.
const MOST_PIECES: u64 = 600;

/// Lengths, as shares of the typical part's size.
const LOOKOUT: f64 = 0.03;
const THINNEST_SKIN: f64 = 3e-5;

/// A trial starts with skins from this thickness to so many times it.
const FIRST_SKIN: f64 = 0.004;
const FIRST_SKIN_RANGE: f64 = 12.0;
const THINNING: f64 = 0.3;

/// The wall squeezes a row's skins by from this share of their thickness to so many times it. More would drive
/// sharp corners through each other.
const SQUEEZE: f64 = 0.07;
const SQUEEZE_RANGE: f64 = 4.0;

/// Skins are thinned when the forces left are this share of the pressure, or after this many steps.
const AT_REST: f64 = 0.003;
const STEPS_PER_SKIN: u32 = 300;

/// Tests of a corner against a side that count as one move.
const TESTS_PER_MOVE: usize = 600;

/// The share of the budget that this stage should have.
pub fn share(instance: &Instance) -> f64 {
    let part_types = || instance.part_types.iter().zip(&instance.job.parts);
    let any_free = part_types().any(|(part_type, part)| part_type.demand > 0 && part.rotations == Rotations::Free);
    match instance.job.goal() {
        Goal::Length
            if any_free
                && part_types().map(|(part_type, _)| u64::from(part_type.demand)).sum::<u64>() <= MOST_PIECES =>
        {
            0.1
        }
        Goal::Sheets if any_free => 0.04,
        _ => 0.0,
    }
}

/// Shortens the last sheet of a plan with what is left of the budget.
pub fn settle(search: &mut Search, plan: &[Sheet]) {
    let instance = search.instance;
    let is_suitable = |last: &Sheet| last.repeat == 1 && (1..=MOST_PIECES).contains(&(last.pieces.len() as u64));
    // A stage that ended early has met a bound.
    let has_ended_early = search.run.share() < 1.0 - share(instance);
    let Some((last, others)) = plan.split_last().filter(|(last, _)| is_suitable(last) && !has_ended_early) else {
        return;
    };
    search.fields[LevelOfDetail::Coarse as usize].clear();
    let bodies = Bodies::new(last, instance);
    let (mut best, mut best_length) = (vec![0.0; bodies.variables()], last.end(instance) + instance.spacing.margin);
    let chains = instance.stock_types[last.stock_type as usize].walls.size().y / instance.typical_size;
    let worker = |_| Trials::new(&bodies, instance, chains, best.clone(), Random::from_rng(&mut search.random));
    let mut workers: Vec<Trials> = (0..search.run.worker_count()).map(worker).collect();
    while !search.run.is_past(1.0) {
        search.run.round(&mut workers, 1.0, Trials::advance);
        for position in workers.iter_mut().flat_map(|worker| std::mem::take(&mut worker.results)).collect::<Vec<_>>() {
            let settled = layout(last, &bodies, &position, instance);
            // Corners and sides do not see every way in which two outlines can cross, so the checker decides.
            if settled.length < best_length && search.run.incumbent.accepts(&settled) {
                (best, best_length) = (position, settled.length);
                search.run.offer(instance.layouts(others).into_iter().chain([settled]).collect());
                workers.iter_mut().for_each(|worker| worker.start.clone_from(&best));
            }
        }
    }
}

fn layout(sheet: &Sheet, bodies: &Bodies, position: &[f64], instance: &Instance) -> Layout {
    let mut layout = instance.layout(&Sheet::new(sheet.stock_type, Vec::new()));
    for (body, piece) in sheet.pieces.iter().enumerate() {
        let (orientation, (at, turned)) = (instance.orientation(piece), bodies.state(body, position));
        let degrees =
            if turned == 0.0 { orientation.degrees } else { (orientation.degrees + turned).rem_euclid(360.0) };
        let end = instance.part_type(piece).bounds(&Transform::new(orientation.transform.mirrored, degrees, at)).max.x;
        layout.length = layout.length.max(end + instance.spacing.margin);
        layout.placements.push(instance.placement(
            orientation.part_type as usize,
            orientation.transform.mirrored,
            degrees,
            at,
        ));
    }
    layout
}

/// One worker's trials, one after another.
struct Trials<'a> {
    bodies: &'a Bodies<'a>,
    instance: &'a Instance<'a>,
    /// About how many rows of pieces share the wall's pressure.
    chains: f64,
    random: Random,
    start: Vec<f64>,
    descent: Descent,
    load: Load,
    contacts: Contacts,
    /// Where the pieces were when the contacts were listed; empty if they have to be listed.
    listed_at: Vec<f64>,
    steps: u32,
    /// Positions in which nothing was seen to overlap.
    results: Vec<Vec<f64>>,
}

impl<'a> Trials<'a> {
    fn new(bodies: &'a Bodies<'a>, instance: &'a Instance<'a>, chains: f64, start: Vec<f64>, random: Random) -> Self {
        let load = Load { thickness: 0.0, pressure: 0.0 };
        let (descent, contacts) = (Descent::default(), Contacts::default());
        let mut trials = Self {
            bodies,
            instance,
            chains,
            random,
            start,
            descent,
            load,
            contacts,
            listed_at: Vec::new(),
            steps: 0,
            results: Vec::new(),
        };
        trials.begin(0.0);
        trials
    }

    /// Starts a trial; the `boldness`, from 0 to 1, says how much the skins swell.
    fn begin(&mut self, boldness: f64) {
        let thickness = self.instance.typical_size * FIRST_SKIN * libm::pow(FIRST_SKIN_RANGE, boldness);
        let force = SQUEEZE * libm::pow(SQUEEZE_RANGE, self.random.random());
        self.load = Load { thickness, pressure: thickness * self.chains * force };
        let shake = thickness * 0.5;
        self.descent =
            Descent::from(self.start.iter().map(|value| value + shake * (self.random.random::<f64>() - 0.5)).collect());
        self.listed_at.clear();
    }

    fn advance(&mut self, counter: &mut WorkCounter) {
        let lookout = LOOKOUT * self.instance.typical_size;
        let longest_step = lookout / 8.0;
        while !counter.must_pause() {
            let drift = |(now, then): (&[f64], &[f64])| {
                let moved = |index: usize| now.get(index).map_or(0.0, |value| value - then[index]);
                (moved(0) * moved(0) + moved(1) * moved(1)).sqrt() + moved(2).abs()
            };
            let mut drifts = self.descent.position.chunks(3).zip(self.listed_at.chunks(3)).map(drift);
            if self.listed_at.is_empty() || drifts.any(|drift| drift > lookout * 0.35) {
                self.contacts = self.bodies.contacts(&self.descent.position, lookout + self.load.thickness);
                self.listed_at.clone_from(&self.descent.position);
                counter.spend((self.contacts.size() * 20 / TESTS_PER_MOVE) as u64);
            }
            let cost = ((self.contacts.size() + 4 * self.bodies.variables()) / TESTS_PER_MOVE + 1) as u64;
            let has_moved = self.descent.step(longest_step, |position, gradient| {
                counter.spend(cost);
                self.bodies.energy(&self.contacts, self.load, position, gradient).0
            });
            counter.spend(1);
            self.steps += 1;
            let is_at_rest = self.descent.steepness() < AT_REST * self.load.pressure;
            if !has_moved || is_at_rest || self.steps >= STEPS_PER_SKIN {
                self.thin_skins();
            }
        }
    }

    /// Goes on with thinner skins; at the thinnest, eases the pressure until nothing overlaps.
    fn thin_skins(&mut self) {
        const GENTLEST: f64 = 0.01;
        self.steps = 0;
        self.descent.restart();
        let thinnest = THINNEST_SKIN * self.instance.typical_size;
        if self.load.thickness > thinnest {
            self.load = Load { thickness: self.load.thickness * THINNING, pressure: self.load.pressure * THINNING };
            return self.listed_at.clear();
        }
        let mut gradient = vec![0.0; self.bodies.variables()];
        let least_distance = self.bodies.energy(&self.contacts, self.load, &self.descent.position, &mut gradient).1;
        let is_clear = least_distance >= -self.instance.tolerances.contact_depth;
        if is_clear {
            self.results.push(self.descent.position.clone());
        }
        if is_clear || self.load.pressure < GENTLEST * self.load.thickness * self.chains {
            let boldness = self.random.random();
            self.begin(boldness);
        } else {
            self.load.pressure /= 4.0;
        }
    }
}
