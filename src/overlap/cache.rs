//! Penetration maps, built on first use and kept within a memory cap.
//!
//! One field serves a pair of part types in both orders and under every common turn or flip. A field depends only on its
//! key, so what the cache holds never changes a result.

use std::collections::HashMap;
use std::sync::atomic::{AtomicU32, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use super::penetration_map::PenetrationMap;
use super::quantised_map::{Aim, QuantisedMap};
use crate::geometry::{Point, Transform, no_fit};
use crate::instance::{Instance, LevelOfDetail, TURN};

/// When the fields pass this, all are dropped: the search soon rebuilds those that it still needs.
const MOST_BYTES: usize = 160 << 20;

/// Views per thread.
const MOST_VIEWS: usize = 1 << 17;

/// With more orientations than this, memory and building time count for more than a sharp rough test.
const MANY_ORIENTATIONS: usize = 200;

const GROUND_CELLS: usize = 48 * 48;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Key {
    /// The second part type, turned and flipped as the first one sees it.
    Pair {
        part_types: [u32; 2],
        mirrored: bool,
        angle: i64,
    },
    Ground {
        stock_type: u32,
        orientation: u32,
    },
}

/// A field, and its reliefs in the order of their frames.
struct Shelved {
    field: Arc<PenetrationMap>,
    reliefs: Vec<(Frame, Arc<QuantisedMap>)>,
}

/// The bits of two axes.
type Frame = [u64; 4];

impl Shelved {
    /// Where the relief is, or where it belongs.
    fn find(&self, frame: Frame) -> Result<usize, usize> {
        self.reliefs.binary_search_by(|(other, _)| other.cmp(&frame))
    }
}

#[derive(Default)]
struct Shelf {
    fields: HashMap<Key, Shelved>,
    bytes: usize,
}

/// The fields of one level of detail, shared by all threads.
pub struct Fields<'a> {
    pub instance: &'a Instance<'a>,
    pub level: LevelOfDetail,
    shelf: Mutex<Shelf>,
    /// Counts the times that the shelf was cleared, so that threads let go of their views too.
    generation: AtomicU32,
    tables: Vec<Mutex<Table>>,
}

/// Fields that are kept while nothing borrows their instance.
#[derive(Default)]
pub struct Store {
    shelf: Shelf,
    table: Table,
    orientations: usize,
}

fn locked<Value>(mutex: &Mutex<Value>) -> MutexGuard<'_, Value> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl<'a> Fields<'a> {
    pub fn new(instance: &'a Instance<'a>, level: LevelOfDetail, threads: usize) -> Self {
        let tables = (0..threads).map(|_| Mutex::default()).collect();
        Self { instance, level, shelf: Mutex::default(), generation: AtomicU32::new(0), tables }
    }

    /// Goes on with fields that were put by, for one thread. The instance may have gained orientations since.
    pub fn resume(instance: &'a Instance<'a>, level: LevelOfDetail, store: Store) -> Self {
        let table = if store.orientations == instance.orientations.len() { store.table } else { Table::default() };
        let generation = AtomicU32::new(table.generation);
        Self { instance, level, shelf: store.shelf.into(), generation, tables: vec![table.into()] }
    }

    pub fn put_by(self) -> Store {
        let (shelf, table) = (std::mem::take(&mut *locked(&self.shelf)), std::mem::take(&mut *locked(&self.tables[0])));
        Store { shelf, table, orientations: self.instance.orientations.len() }
    }

    /// One thread's quick way to the fields.
    pub fn views(&self, thread: usize) -> Views<'_> {
        let mut home = locked(&self.tables[thread]);
        let table = std::mem::take(&mut *home);
        let stride = (self.instance.orientations.len() + self.instance.stock_types.len()) | 1;
        let mut views = Views { fields: self, home, table, stride, has_built: false };
        views.renew();
        views
    }

    /// Frees the memory, for when the search moves to the other level.
    pub fn clear(&self) {
        *locked(&self.shelf) = Shelf::default();
        self.tables.iter().for_each(|table| *locked(table) = Table::default());
    }

    fn get(&self, key: Key, frame: [Point; 2], has_built: &mut bool) -> (Arc<PenetrationMap>, Arc<QuantisedMap>) {
        // Adding 0 makes one of -0 and +0.
        let axes = [frame[0].x, frame[0].y, frame[1].x, frame[1].y].map(|value| (value + 0.0).to_bits());
        let found = |shelved: &Shelved| {
            (shelved.field.clone(), shelved.find(axes).ok().map(|place| shelved.reliefs[place].1.clone()))
        };
        let known = locked(&self.shelf).fields.get(&key).map(found);
        let field = match known {
            Some((field, Some(relief))) => return (field, relief),
            Some((field, None)) => field,
            None => Arc::new(self.build(key)),
        };
        *has_built = true;
        let relief = Arc::new(QuantisedMap::new(&field, frame));
        let shelf = &mut *locked(&self.shelf);
        if shelf.bytes > MOST_BYTES {
            *shelf = Shelf::default();
            self.generation.fetch_add(1, Ordering::Relaxed);
        }
        let shelved = shelf.fields.entry(key).or_insert_with(|| {
            shelf.bytes += field.bytes();
            Shelved { field, reliefs: Vec::new() }
        });
        if let Err(place) = shelved.find(axes) {
            shelf.bytes += size_of::<QuantisedMap>();
            shelved.reliefs.insert(place, (axes, relief.clone()));
        }
        (shelved.field.clone(), relief)
    }

    fn build(&self, key: Key) -> PenetrationMap {
        let instance = self.instance;
        match key {
            Key::Pair { part_types, mirrored, angle } => {
                let [first, second] =
                    part_types.map(|part_type| instance.part_types[part_type as usize].with_gap(self.level));
                let turn = Transform::new(mirrored, angle as f64 / (TURN / 360) as f64, Point::default());
                let contours = no_fit(first, &second.transformed(&turn), instance.tolerances.grid);
                let side = if instance.orientations.len() > MANY_ORIENTATIONS { 20 } else { 32 };
                PenetrationMap::new(&contours, None, side * side)
            }
            Key::Ground { stock_type, orientation } => {
                let stock_type = &instance.stock_types[stock_type as usize];
                let window = stock_type.forbidden.as_ref().and_then(|ground| ground.window);
                PenetrationMap::new(
                    &instance.forbidden_positions(stock_type, orientation, self.level),
                    window,
                    GROUND_CELLS,
                )
            }
        }
    }
}

/// A field as one orientation sees another.
#[derive(Clone, Default)]
pub struct View {
    key: u64,
    pub field: Arc<PenetrationMap>,
    /// The field's axes in the sheet's coordinates.
    axes: [Point; 2],
    pub relief: Arc<QuantisedMap>,
    pub aim: Aim,
}

impl View {
    /// A displacement on the sheet, in the field's coordinates.
    #[inline(always)]
    pub fn inwards(&self, displacement: Point) -> Point {
        Point::new(self.axes[0].dot(displacement), self.axes[1].dot(displacement))
    }

    #[inline(always)]
    pub fn outwards(&self, direction: Point) -> Point {
        self.axes[0] * direction.x + self.axes[1] * direction.y
    }
}

#[derive(Default)]
struct Table {
    /// Each pair of orientations has one slot, which it may have to share when there are many.
    views: Vec<View>,
    generation: u32,
}

pub struct Views<'a> {
    fields: &'a Fields<'a>,
    home: MutexGuard<'a, Table>,
    /// Held here while in use, which saves the hot path a pointer.
    table: Table,
    stride: usize,
    has_built: bool,
}

impl Drop for Views<'_> {
    fn drop(&mut self) {
        *self.home = std::mem::take(&mut self.table);
    }
}

impl Views<'_> {
    /// The field to ask with the position of `moving` less that of `fixed`.
    #[inline(always)]
    pub fn pair(&mut self, moving: u32, fixed: u32) -> &View {
        let key = u64::from(moving) << 32 | u64::from(fixed);
        let slot =
            (moving as usize).wrapping_mul(self.stride).wrapping_add(fixed as usize) & (self.table.views.len() - 1);
        if self.table.views[slot].key != key {
            self.look_up(slot, key);
        }
        &self.table.views[slot]
    }

    /// The field to ask with the position of `moving` less the origin of the stock type's ground.
    #[inline(always)]
    pub fn ground(&mut self, moving: u32, stock_type: u32) -> &PenetrationMap {
        &self.ground_view(moving, stock_type).field
    }

    #[inline(always)]
    pub fn ground_view(&mut self, moving: u32, stock_type: u32) -> &View {
        self.pair(moving, self.fields.instance.orientations.len() as u32 + stock_type)
    }

    /// Whether a field or a relief was built since the last call, which takes as long as several moves.
    pub fn took_long(&mut self) -> bool {
        std::mem::take(&mut self.has_built)
    }

    fn renew(&mut self) {
        let generation = self.fields.generation.load(Ordering::Relaxed);
        if self.table.views.is_empty() || self.table.generation != generation {
            let slots =
                self.fields.instance.orientations.len().saturating_mul(self.stride).min(MOST_VIEWS).next_power_of_two();
            self.table.views.clear();
            self.table.views.resize(slots, View { key: u64::MAX, ..View::default() });
            self.table.generation = generation;
        }
    }

    #[cold]
    #[inline(never)]
    fn look_up(&mut self, slot: usize, key: u64) {
        self.renew();
        let orientations = &self.fields.instance.orientations;
        let (moving, fixed) = ((key >> 32) as u32, key as u32);
        let units = [Point::new(1.0, 0.0), Point::new(0.0, 1.0)];
        let (field_key, axes) = match orientations.get(fixed as usize) {
            None => (Key::Ground { stock_type: fixed - orientations.len() as u32, orientation: moving }, units),
            Some(fixed) => {
                let moving = &orientations[moving as usize];
                let (first, second, sign) =
                    if fixed.part_type <= moving.part_type { (fixed, moving, 1.0) } else { (moving, fixed, -1.0) };
                let difference =
                    if first.transform.mirrored { first.angle - second.angle } else { second.angle - first.angle };
                let mirrored = first.transform.mirrored != second.transform.mirrored;
                let pair = Key::Pair {
                    part_types: [first.part_type, second.part_type],
                    mirrored,
                    angle: difference.rem_euclid(TURN),
                };
                (pair, units.map(|unit| first.transform.apply(unit) * sign))
            }
        };
        // Frames that differ only in the directions of x and y share a relief.
        let sign = |first: f64, second: f64| if first == 0.0 { second.signum() } else { first.signum() };
        let signs = Point::new(sign(axes[0].x, axes[1].x), sign(axes[0].y, axes[1].y));
        let frame = axes.map(|axis| Point::new(axis.x * signs.x, axis.y * signs.y));
        let (field, relief) = self.fields.get(field_key, frame, &mut self.has_built);
        self.table.views[slot] = View { key, field, axes, aim: relief.aim(signs), relief };
    }
}
