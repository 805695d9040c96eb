//! A plan under repair: some boxes are taken out and inserted again, and the change is kept or undone.

use rand::RngExt;

use super::plan::supply_after;
use super::problem::{Lot, Problem};
use super::sheet::{Fit, MANY_COPIES, Sheet};
use crate::model::Goal;
use crate::search::Random;

/// How many boxes a ruin takes out at least.
const RUINED: std::ops::RangeInclusive<usize> = 2..=16;
const RUIN_TRIES: usize = 24;
/// How often a ruin empties a sheet of few boxes.
const WHOLE_SHEET_RATE: f64 = 0.2;

/// How often a lot is split in two, and how often a few copies go in rows.
const SPLIT_RATE: f64 = 0.3;
const ROWS_RATE: f64 = 0.3;

/// These keep a step short: the lots that it inserts, those of them that were left out before, and the sheets that it
/// tries beside the ruined ones.
const MOST_LOTS: usize = 200;
const MOST_DRAWN: usize = 32;
const MOST_SHEETS: usize = 48;
/// Settling a node takes about as long as testing so many spaces.
const STEPS_PER_NODE: u64 = 8;

pub struct Draft<'a> {
    problem: &'a Problem<'a>,
    pub random: Random,
    /// None is repeated. One that is not open only keeps a place in the list.
    pub sheets: Vec<Sheet>,
    /// What has no place.
    pub pool: Vec<Lot>,
    pub supply: Vec<u32>,
    /// What the open sheets may cost together.
    pub budget: f64,
    /// Where free stock is enough, its area takes the place of a price.
    pub is_all_free: bool,
    /// Whether urgent parts go first, and to the earliest sheet that has room.
    pub is_by_priority: bool,
    /// Tests of a space, or their equal in time.
    pub steps: u64,
    /// The sheets that the change has touched, and what they were.
    touched: Vec<usize>,
    saved: Vec<Sheet>,
    /// What the change has drawn from the pool, and what it has found no place for.
    drawn: Vec<Lot>,
    failed: Vec<Lot>,
    taken: Vec<u32>,
    queue: Vec<(usize, f64, Lot)>,
}

impl<'a> Draft<'a> {
    pub fn new(problem: &'a Problem<'a>, random: Random) -> Self {
        let (sheets, pool, supply, budget, is_all_free, is_by_priority, steps) = Default::default();
        let (touched, saved, drawn, failed, taken, queue) = Default::default();
        Self {
            problem,
            random,
            sheets,
            pool,
            supply,
            budget,
            is_all_free,
            is_by_priority,
            steps,
            touched,
            saved,
            drawn,
            failed,
            taken,
            queue,
        }
    }

    pub fn price(&self, container: usize) -> f64 {
        let container = &self.problem.containers[container];
        match (self.is_all_free, container.price > 0.0) {
            (false, _) => container.price,
            (true, false) => container.area,
            (true, true) => f64::INFINITY,
        }
    }

    pub fn cost(&self) -> f64 {
        self.sheets.iter().filter(|sheet| sheet.is_open()).map(|sheet| self.price(sheet.container)).sum()
    }

    /// Each touched sheet as it was, and as it is.
    pub fn changes(&self) -> impl Iterator<Item = (&Sheet, &Sheet)> {
        self.saved.iter().zip(self.touched.iter().map(|&number| &self.sheets[number]))
    }

    /// Whether all that the change took out or drew has a place.
    pub fn has_placed_all(&self) -> bool {
        self.failed.is_empty()
    }

    pub fn keep(&mut self) {
        self.pool.append(&mut self.failed);
        self.drawn.clear();
        self.touched.clear();
    }

    pub fn undo(&mut self) {
        for (saved, number) in self.saved.iter_mut().zip(self.touched.drain(..)) {
            std::mem::swap(saved, &mut self.sheets[number]);
        }
        self.pool.append(&mut self.drawn);
        self.failed.clear();
    }

    /// Comes before any change to a sheet.
    fn touch(&mut self, number: usize) {
        self.steps += STEPS_PER_NODE * u64::from(self.sheets[number].forest.capacity());
        if !self.touched.contains(&number) {
            match self.saved.get_mut(self.touched.len()) {
                Some(saved) => saved.copy_from(&self.sheets[number]),
                None => self.saved.push(self.sheets[number].clone()),
            }
            self.touched.push(number);
        }
    }

    /// Takes out a few boxes, rows or whole sheets, more often from the emptier ones.
    pub fn ruin(&mut self) {
        let (problem, wanted) = (self.problem, self.random.random_range(RUINED));
        self.taken.clear();
        for _ in 0..if self.sheets.is_empty() { 0 } else { RUIN_TRIES } {
            let [one, other] = [(); 2].map(|()| self.random.random_range(0..self.sheets.len()));
            let is_other = self.sheets[other].area < self.sheets[one].area && self.random.random();
            let number = if is_other { other } else { one };
            if self.taken.len() >= wanted {
                break;
            } else if self.sheets[number].count == 0 {
                continue;
            } else if !self.touched.contains(&number) {
                self.touch(number);
            }
            let sheet = &mut self.sheets[number];
            loop {
                let is_whole = self.random.random::<f64>() < WHOLE_SHEET_RATE.min(2.0 / f64::from(sheet.count));
                let nodes =
                    if is_whole { sheet.container(problem).rooms.len() as u32 } else { sheet.forest.capacity() };
                sheet.forest.clear(self.random.random_range(0..nodes), &mut self.taken);
                if self.taken.len() >= wanted || self.random.random() {
                    break;
                }
            }
        }
        for &number in &self.touched {
            let sheet = &mut self.sheets[number];
            sheet.clear_groups(problem, &mut self.taken);
            sheet.settle(problem);
            if sheet.count == 0 && sheet.is_open() && self.random.random() {
                *sheet = Sheet::new(problem, sheet.container(problem).other_way, sheet.longest);
            }
        }
    }

    /// Inserts what the ruin took and some of the pool, about the largest first. It gives up, and says so, once the pool
    /// is sure to gain more weight than `allowance`.
    pub fn recreate(&mut self, mut allowance: f64) -> bool {
        let problem = self.problem;
        while !self.pool.is_empty() && self.drawn.len() < MOST_DRAWN {
            let lot = self.pool.swap_remove(self.random.random_range(0..self.pool.len()));
            allowance += problem.measure(lot.part).1 * f64::from(lot.count);
            self.drawn.push(lot);
        }
        self.failed.clone_from(&self.drawn);
        problem.add_lots(&self.taken, &mut self.failed);
        if self.failed.len() > MOST_LOTS {
            return false;
        }
        let is_early = self.is_by_priority && self.random.random();
        self.line_up(is_early);
        for index in 0..self.queue.len() {
            let lot = self.queue[index].2;
            let count = match problem.group_of(lot.part) {
                Some(_) => u32::from(!self.place_group(lot.part)),
                None => self.place_copies(lot, is_early && problem.priorities.is_urgent(lot.part)),
            };
            if count > 0 {
                self.failed.push(Lot { count, ..lot });
                allowance -= problem.measure(lot.part).1 * f64::from(count);
                if allowance < 0.0 {
                    return false;
                }
            }
        }
        true
    }

    /// Moves the lots from `failed` to the queue.
    fn line_up(&mut self, is_early: bool) {
        let (problem, random) = (self.problem, &mut self.random);
        let (noise, is_by_density) = (random.random_range(0.0..2.0), problem.goal == Goal::Value && random.random());
        self.queue.clear();
        for mut lot in self.failed.drain(..) {
            let ((area, weight), level) =
                (problem.measure(lot.part), if is_early { problem.level(lot.part) } else { 0 });
            let size = if is_by_density { weight / area } else { weight } * (1.0 + noise * random.random::<f64>());
            // Some copies wait, so that one part does not always take all the good places.
            if lot.count > 1 && random.random::<f64>() < SPLIT_RATE {
                let first = random.random_range(1..lot.count.min(MANY_COPIES));
                self.queue.push((level, size * random.random::<f64>(), Lot { count: lot.count - first, ..lot }));
                lot.count = first;
            }
            self.queue.push((level, size, lot));
        }
        self.queue.sort_by(|one, other| one.0.cmp(&other.0).then(other.1.total_cmp(&one.1)));
        self.steps += STEPS_PER_NODE * self.queue.len() as u64;
    }

    /// Says how many copies found no place.
    fn place_copies(&mut self, lot: Lot, is_early: bool) -> u32 {
        let (mut left, is_in_rows) = (lot.count, lot.count > 2 && self.random.random::<f64>() < ROWS_RATE);
        while left > 0 {
            let lot = Lot { count: if is_in_rows || left >= MANY_COPIES { left } else { 1 }, ..lot };
            let found = self.best_fit(lot, is_early).or_else(|| {
                let number = self.open_sheet(lot.part)?;
                Some((number, self.sheets[number].fit(self.problem, lot, f64::INFINITY, Some(&mut self.random))?))
            });
            let Some((number, fit)) = found else { break };
            self.touch(number);
            left -= self.sheets[number].insert(self.problem, fit, lot.count);
        }
        left
    }

    fn best_fit(&mut self, lot: Lot, is_early: bool) -> Option<(usize, Fit)> {
        let (count, area, mut best) = (self.sheets.len(), self.problem.part_types[lot.part].area, None);
        let (first, touched) = match count > MOST_SHEETS {
            true => (self.random.random_range(0..=count - MOST_SHEETS), &self.touched[..]),
            false => (0, &[][..]),
        };
        for number in (first..first + count.min(MOST_SHEETS)).chain(touched.iter().copied()) {
            let sheet = &self.sheets[number];
            self.steps += 1;
            if sheet.largest_space < area || !sheet.is_open() {
                continue;
            }
            self.steps += 2 * sheet.spaces.len() as u64;
            let bar = best.map_or(f64::INFINITY, |(_, fit): (usize, Fit)| fit.cost);
            best = sheet.fit(self.problem, lot, bar, Some(&mut self.random)).map(|fit| (number, fit)).or(best);
            if is_early && best.is_some() {
                break;
            }
        }
        best
    }

    fn place_group(&mut self, part: usize) -> bool {
        let (problem, count) = (self.problem, self.sheets.len());
        let (first, area) = (self.random.random_range(0..count.max(1)), problem.measure(part).0);
        let copies: u64 = problem.members(part).map(|lot| u64::from(lot.count)).sum();
        let has_room = |sheet: &Sheet| sheet.is_open() && sheet.area + area <= sheet.capacity(problem);
        let roomy = (first..count).chain(0..first).filter(|&number| has_room(&self.sheets[number]));
        let roomy: Vec<usize> = roomy.take(8).collect();
        let place = |draft: &mut Self, number: usize| {
            draft.touch(number);
            draft.steps += STEPS_PER_NODE * copies.min(100) * (copies + u64::from(draft.sheets[number].count));
            draft.sheets[number].fill_with_group(problem, part, Some(&mut draft.random))
        };
        roomy.into_iter().any(|number| place(self, number))
            || self.open_sheet(part).is_some_and(|number| place(self, number))
    }

    /// An empty sheet of any stock that is in hand, is within the budget and has room for the part.
    fn open_sheet(&mut self, part: usize) -> Option<usize> {
        let (problem, spare) = (self.problem, self.budget - self.cost());
        let (count, area) = (problem.containers.len(), problem.measure(part).0);
        self.steps += (self.sheets.len() + count) as u64;
        let (first, mut left) = (self.random.random_range(0..count), None);
        let container = (first..count).chain(0..first).find(|&number| {
            let container = &problem.containers[number];
            let holds = |item: u32| {
                let [length, width] = problem.item(item).size;
                container.rooms.iter().any(|room| length <= room.limits.size[0] && width <= room.limits.size[1])
            };
            self.price(number) <= spare
                && container.pinned.is_none()
                && area <= container.area
                && problem.members(part).all(|lot| problem.part_types[lot.part].items.clone().any(holds))
                && left.get_or_insert_with(|| supply_after(problem, &self.supply, self.sheets.iter()))[container.stock]
                    > 0
        })?;
        let sheet = Sheet::new(problem, container, f64::INFINITY);
        let number = self.sheets.iter().position(|sheet| !sheet.is_open()).unwrap_or_else(|| {
            self.sheets.push(sheet.clone());
            self.sheets.len() - 1
        });
        self.touch(number);
        self.sheets[number] = sheet;
        Some(number)
    }
}
