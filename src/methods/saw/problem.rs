//! A job as the saw's search sees it: boxes, and the rooms that they go into.

use std::collections::BTreeMap;
use std::ops::Range;

use super::boxes::{TurnedBox, boxes_of};
use super::clear_rectangle::Borders;
use super::rooms::{Piece, Room, RoomFinder};
use super::tree::Size;
use crate::check::strictest_tolerance;
use crate::geometry::{Bounds, Point};
use crate::instance::{Arrangement, thickness};
use crate::model::{Goal, Job, Part, Priorities, Quantity, StockShape, limits};
use crate::saw::{Parting, first_axes};

/// Stands for an unlimited quantity, with room to add to it.
const UNLIMITED: u32 = u32::MAX / 4;

/// A part in one of its boxes.
pub struct Item {
    pub part: usize,
    /// With one kerf.
    pub size: Size,
    pub turned: TurnedBox,
}

pub struct PartType {
    /// None if it fits no stock.
    pub items: Range<u32>,
    /// Of its least box.
    pub area: f64,
    /// What the objective counts for a copy: its net area, or its value.
    pub worth: f64,
    /// What the search counts: the box's area, or its value on that scale.
    pub weight: f64,
    /// Required and extra copies, less those that are pinned.
    pub demand: u32,
    pub extra: u32,
    pub group: Option<usize>,
}

pub struct Group {
    pub parts: Vec<usize>,
    pub pinned_on: Option<usize>,
}

/// Copies of one part. The first part of a group, with a count of 1, stands for the whole group.
#[derive(Clone, Copy)]
pub struct Lot {
    pub part: usize,
    pub count: u32,
}

/// One sheet of a stock, with the axis of its first stage chosen.
pub struct Container {
    pub stock: usize,
    pub rooms: Vec<Room>,
    /// Of its rooms.
    pub area: f64,
    pub price: f64,
    /// The number of its pinned sheet.
    pub pinned: Option<usize>,
    /// The same with the other axis first, or else itself.
    pub other_way: usize,
}

pub struct PinnedSheet {
    /// Each one's position among the job's pins, and its part's.
    pub pins: Vec<(usize, usize)>,
    /// The largest x of any.
    pub end: f64,
    pub container: usize,
}

pub struct Problem<'job> {
    pub job: &'job Job,
    pub goal: Goal,
    /// The largest of the job's stock.
    pub gap: f64,
    /// By which boxes may pass a room's edge, so that rounding spoils no exact fit.
    pub slack: f64,
    pub items: Vec<Item>,
    pub part_types: Vec<PartType>,
    pub groups: Vec<Group>,
    pub containers: Vec<Container>,
    pub pinned: Vec<PinnedSheet>,
    /// How many there are of each stock.
    pub supply: Vec<u32>,
    /// The least side of any box along each axis.
    pub least: Size,
    pub most_pieces: u32,
    pub priorities: Priorities,
}

impl<'job> Problem<'job> {
    pub fn new(job: &'job Job) -> Self {
        let count = |quantity| if let Quantity::Count(count) = quantity { count } else { UNLIMITED };
        let slivers = job.parts.iter().map(|part| thickness(part) / 4.0);
        let tolerances = slivers.chain(job.stock.iter().map(strictest_tolerance));
        let goal = job.goal();
        let mut problem = Self {
            job,
            goal,
            gap: job.largest_spacing().gap,
            slack: 0.2 * tolerances.fold(f64::INFINITY, f64::min),
            items: Vec::new(),
            part_types: Vec::new(),
            groups: Vec::new(),
            containers: Vec::new(),
            pinned: Vec::new(),
            supply: job.stock.iter().map(|stock| count(stock.available(goal))).collect(),
            least: [f64::INFINITY; 2],
            most_pieces: if goal == Goal::Value { Arrangement::MOST_PIECES as u32 } else { u32::MAX },
            priorities: Priorities::of(job),
        };
        problem.add_containers();
        let mut pinned = vec![0u32; job.parts.len()];
        problem.pinned.iter().flat_map(|sheet| &sheet.pins).for_each(|(_, part)| pinned[*part] += 1);
        for (number, part) in job.parts.iter().enumerate() {
            let (required, pinned) = (count(part.quantity), pinned[number]);
            let extra = part.extra.saturating_sub(pinned.saturating_sub(required));
            problem.add_part_type(number, required.saturating_sub(pinned), extra);
        }
        problem.weigh();
        problem.add_groups();
        problem
    }

    fn add_containers(&mut self) {
        let job = self.job;
        let parts: BTreeMap<&str, usize> = job.parts.iter().map(|part| part.id.as_str()).zip(0..).collect();
        let mut sheets = BTreeMap::<(&str, u32), Vec<(usize, usize)>>::new();
        for (number, pin) in job.pinned.iter().enumerate() {
            sheets.entry((&pin.stock, pin.sheet)).or_default().push((number, parts[pin.placement.part.as_str()]));
        }
        for (number, stock) in job.stock.iter().enumerate() {
            let borders = Borders::of(job, stock, self.slack);
            for (_, pins) in sheets.range((stock.id.as_str(), 0)..=(stock.id.as_str(), u32::MAX)) {
                let placed = |&(pin, part): &(usize, usize)| {
                    job.parts[part].bounds_after(&job.pinned[pin].placement.transform())
                };
                let boxes: Vec<Bounds> = pins.iter().map(placed).collect();
                let (end, container) =
                    (boxes.iter().map(|one| one.max.x).fold(f64::MIN, f64::max), self.containers.len());
                self.add_both_ways(number, boxes, borders.as_ref(), Some(self.pinned.len()));
                self.pinned.push(PinnedSheet { pins: pins.clone(), end, container });
            }
            self.add_both_ways(number, Vec::new(), borders.as_ref(), None);
        }
    }

    fn add_both_ways(&mut self, number: usize, pins: Vec<Bounds>, borders: Option<&Borders>, pinned: Option<usize>) {
        let (stock, gap, slack) = (&self.job.stock[number], self.gap, self.slack);
        let margin = self.job.spacing(stock).margin;
        let whole = match &stock.shape {
            StockShape::Outline { outline, .. } => outline.bounds(),
            StockShape::Sheet { length, width } => Bounds { min: Point::default(), max: Point::new(*length, *width) },
            StockShape::Roll { width } => {
                let zones = stock.zones.iter().map(|zone| zone.outline.bounds());
                let clear_from = zones.chain(pins.iter().copied()).map(|one| one.max.x).fold(0.0, f64::max);
                Bounds {
                    min: Point::default(),
                    max: Point::new(2.0 * (clear_from + margin + self.end_to_end()), *width),
                }
            }
        };
        let pins = Parting::new(self.job, stock, pins);
        let finder = RoomFinder { pins: &pins, borders, gap, slack, has_first_cut: stock.first_cut.is_some() };
        let stages = stock.stage_limit().unwrap_or(limits::STAGES);
        // Without a limit, an empty first stage gives one way all the layouts of the other.
        let is_one_way = stock.stage_limit().is_none() && pinned.is_none() && borders.is_none() && stock.is_roll();
        let axes = if is_one_way { &[0][..] } else { first_axes(stock) };
        let way = |&axis: &usize| finder.rooms(Piece { bounds: whole.grown(-margin), axis, stages });
        let mut ways: Vec<Vec<Room>> = axes.iter().filter_map(way).collect();
        // Pins on stock that is not sawn need not be parted by cuts.
        ways.resize(ways.len().max(1), Vec::new());
        let (first, last) = (self.containers.len(), self.containers.len() + ways.len() - 1);
        for (rooms, other_way) in ways.into_iter().zip([last, first]) {
            let area = rooms.iter().map(|room| room.limits.size[0] * room.limits.size[1]).sum();
            let price = if stock.is_roll() { 1.0 } else { stock.cost(0.0) };
            self.containers.push(Container { stock: number, rooms, area, price, pinned, other_way });
        }
    }

    /// A length of roll that holds all copies, however they are turned.
    fn end_to_end(&self) -> f64 {
        let length = |part: &Part| {
            let copies = if let Quantity::Count(count) = part.quantity { f64::from(count) } else { 0.0 };
            (copies + 1.0) * (part.bounds().size().length() + self.gap)
        };
        self.job.parts.iter().map(length).sum()
    }

    fn add_part_type(&mut self, number: usize, demand: u32, extra: u32) {
        let (part, gap, first) = (&self.job.parts[number], self.gap, self.items.len() as u32);
        let fits = |size: Point| {
            let mut rooms = self.containers.iter().flat_map(|container| &container.rooms);
            rooms.any(|room| size.x + gap <= room.limits.size[0] && size.y + gap <= room.limits.size[1])
        };
        let (boxes, mut area) = (boxes_of(part, &fits), f64::MAX);
        for turned in boxes {
            let size = <[f64; 2]>::from(turned.bounds.size()).map(|side| side + gap);
            self.least = [self.least[0].min(size[0]), self.least[1].min(size[1])];
            area = area.min(size[0] * size[1]);
            self.items.push(Item { part: number, size, turned });
        }
        let items = first..self.items.len() as u32;
        let (area, demand, extra) = if items.is_empty() { (0.0, 0, 0) } else { (area, demand, extra) };
        let worth = if self.goal == Goal::Value { part.value() } else { part.net_area() };
        self.part_types.push(PartType { items, area, worth, weight: area, demand, extra, group: None });
    }

    fn weigh(&mut self) {
        let wanted = || self.part_types.iter().filter(|part| part.demand > 0);
        let (area, worth): (f64, f64) = (wanted().map(|part| part.area).sum(), wanted().map(|part| part.worth).sum());
        if self.goal == Goal::Value && worth > 0.0 {
            self.part_types.iter_mut().for_each(|part| part.weight = part.worth * (area / worth));
        }
    }

    /// On a roll all parts share a sheet anyway.
    fn add_groups(&mut self) {
        let (job, mut numbers) = (self.job, BTreeMap::new());
        for (part, name) in
            job.parts.iter().enumerate().filter_map(|(number, part)| Some((number, part.group.as_ref()?)))
        {
            if self.goal != Goal::Length {
                let group = *numbers.entry(name).or_insert(self.groups.len());
                self.groups.resize_with(numbers.len(), || Group { parts: Vec::new(), pinned_on: None });
                self.groups[group].parts.push(part);
                self.part_types[part].group = Some(group);
            }
        }
        for (number, sheet) in self.pinned.iter().enumerate() {
            for group in sheet.pins.iter().filter_map(|(_, part)| self.part_types[*part].group) {
                self.groups[group].pinned_on = Some(number);
            }
        }
    }

    pub fn item(&self, number: u32) -> &Item {
        &self.items[number as usize]
    }

    pub fn group_of(&self, part: usize) -> Option<&Group> {
        self.part_types[part].group.map(|group| &self.groups[group])
    }

    /// The copies that a lot with a count of 1 stands for.
    pub fn members(&self, part: usize) -> impl Iterator<Item = Lot> + '_ {
        let group = self.group_of(part);
        let in_group = group.into_iter().flat_map(|group| &group.parts);
        let in_group = in_group.map(|&part| Lot { part, count: self.part_types[part].demand });
        in_group.chain(group.is_none().then_some(Lot { part, count: 1 })).filter(|lot| lot.count > 0)
    }

    /// The area and the weight of those.
    pub fn measure(&self, part: usize) -> (f64, f64) {
        self.members(part).fold((0.0, 0.0), |(area, weight), Lot { part, count }| {
            let own = &self.part_types[part];
            (area + own.area * f64::from(count), weight + own.weight * f64::from(count))
        })
    }

    /// The highest priority among those, as a level from 0.
    pub fn level(&self, part: usize) -> usize {
        self.members(part).map(|lot| self.priorities.level(lot.part)).min().unwrap_or(0)
    }

    /// Whether it matters which parts are placed, or placed first.
    pub fn has_priorities(&self) -> bool {
        self.goal != Goal::Length && self.priorities.differ()
    }

    /// All required copies that could be placed.
    pub fn demand(&self) -> Vec<Lot> {
        let largest = self.containers.iter().map(|container| container.area).fold(0.0, f64::max);
        let fits = |part: &usize| {
            !self.part_types[*part].items.is_empty() || self.job.parts[*part].quantity == Quantity::Count(0) || {
                self.pinned.iter().flat_map(|sheet| &sheet.pins).any(|(_, pinned)| pinned == part)
            }
        };
        let lot = |(part, own): (usize, &PartType)| match self.group_of(part) {
            None => Some(Lot { part, count: own.demand }).filter(|lot| lot.count > 0),
            Some(group) if group.parts[0] == part && group.parts.iter().all(fits) => {
                Some(Lot { part, count: 1 }).filter(|_| (f64::MIN_POSITIVE..=largest).contains(&self.measure(part).0))
            }
            Some(_) => None,
        };
        self.part_types.iter().enumerate().filter_map(lot).collect()
    }

    /// The lots that these items make, which must hold each of their groups whole.
    pub fn add_lots(&self, items: &[u32], lots: &mut Vec<Lot>) {
        let first = |part: usize| self.group_of(part).map_or(part, |group| group.parts[0]);
        lots.extend(items.iter().map(|item| Lot { part: first(self.item(*item).part), count: 1 }));
        lots.sort_unstable_by_key(|lot| lot.part);
        lots.dedup_by(|next, kept| {
            if next.part == kept.part && self.part_types[kept.part].group.is_none() {
                kept.count += next.count;
            }
            next.part == kept.part
        });
    }
}
