//! The cache of penetration maps and quantised maps, built on first use and kept within a memory cap.
//!
//! One penetration map serves a pair of part types in both orders and under every common rotation or reflection. A map
//! depends only on its key, so what the cache holds never changes a result.

use std::collections::HashMap;
use std::mem::take;
use std::sync::atomic::{AtomicU32, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use super::pair_maps::{MapKey, PairMaps};
use super::penetration_map::{MinimumTranslation, PenetrationMap};
use super::quantised_map::QuantisedMap;
use crate::geometry::Point;
use crate::instance::{Instance, LevelOfDetail, Piece};

/// When the maps pass this, all are dropped: the search soon rebuilds those that it still needs.
const MOST_BYTES: usize = 160 << 20;

/// In each thread's table.
const MOST_SLOTS: usize = 1 << 17;

/// In a debug build, the maps of one slot in this many are compared with the plain geometry, which is slow.
const SLOTS_PER_CHECK: usize = 23;

/// A penetration map, and its quantised maps, sorted by the bits of their axes.
struct CacheEntry {
    penetration: Arc<PenetrationMap>,
    quantised: Vec<([u64; 4], Arc<QuantisedMap>)>,
}

impl CacheEntry {
    /// Where the quantised map is, or where it belongs.
    fn find(&self, axes: [u64; 4]) -> Result<usize, usize> {
        self.quantised.binary_search_by(|(other, _)| other.cmp(&axes))
    }
}

#[derive(Default)]
struct SharedMaps {
    entries: HashMap<MapKey, CacheEntry>,
    bytes: usize,
}

/// One thread's direct-mapped table. Each pair of orientations has one slot, which it shares when there are many.
#[derive(Default)]
struct SlotTable {
    slots: Vec<PairMaps>,
    generation: u32,
}

/// The maps of one level of detail, shared by all threads.
pub struct MapCache<'a> {
    instance: &'a Instance<'a>,
    level: LevelOfDetail,
    shared: Mutex<SharedMaps>,
    /// Counts the times that the shared maps were dropped, so that the threads clear their tables too.
    generation: AtomicU32,
    tables: Vec<Mutex<SlotTable>>,
}

/// The contents of a cache for one thread, kept while nothing borrows its instance.
#[derive(Default)]
pub struct DetachedCache {
    shared: SharedMaps,
    table: SlotTable,
    orientations: usize,
}

fn locked<Value>(mutex: &Mutex<Value>) -> MutexGuard<'_, Value> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl<'a> MapCache<'a> {
    pub fn new(instance: &'a Instance<'a>, level: LevelOfDetail, threads: usize) -> Self {
        let tables = (0..threads).map(|_| Mutex::default()).collect();
        Self { instance, level, shared: Mutex::default(), generation: AtomicU32::new(0), tables }
    }

    /// The instance may have gained orientations since the cache was detached.
    pub fn attach(instance: &'a Instance<'a>, level: LevelOfDetail, kept: DetachedCache) -> Self {
        let table = if kept.orientations == instance.orientations.len() { kept.table } else { SlotTable::default() };
        let generation = AtomicU32::new(table.generation);
        Self { instance, level, shared: kept.shared.into(), generation, tables: vec![table.into()] }
    }

    pub fn detach(self) -> DetachedCache {
        let (shared, table) = (take(&mut *locked(&self.shared)), take(&mut *locked(&self.tables[0])));
        DetachedCache { shared, table, orientations: self.instance.orientations.len() }
    }

    pub fn local(&self, thread: usize) -> LocalCache<'_> {
        let mut guard = locked(&self.tables[thread]);
        let table = take(&mut *guard);
        let stride = (self.instance.orientations.len() + self.instance.stock_types.len()) | 1;
        let mut local = LocalCache { cache: self, guard, table, stride, has_built: false };
        local.reset_if_stale();
        local
    }

    /// Frees the memory.
    pub fn clear(&self) {
        *locked(&self.shared) = SharedMaps::default();
        self.tables.iter().for_each(|table| *locked(table) = SlotTable::default());
    }

    /// Maps are built outside the lock, so two threads may build the same one; the first is kept.
    fn get(&self, key: MapKey, axes: [Point; 2], has_built: &mut bool) -> (Arc<PenetrationMap>, Arc<QuantisedMap>) {
        // Adding 0 makes one of -0 and +0.
        let bits = [axes[0].x, axes[0].y, axes[1].x, axes[1].y].map(|value| (value + 0.0).to_bits());
        let found = |entry: &CacheEntry| {
            (entry.penetration.clone(), entry.find(bits).ok().map(|index| entry.quantised[index].1.clone()))
        };
        let known = locked(&self.shared).entries.get(&key).map(found);
        let penetration = match known {
            Some((penetration, Some(quantised))) => return (penetration, quantised),
            Some((penetration, None)) => penetration,
            None => Arc::new(key.build(self.instance, self.level)),
        };
        *has_built = true;
        let quantised = Arc::new(QuantisedMap::new(&penetration, axes));
        let shared = &mut *locked(&self.shared);
        if shared.bytes > MOST_BYTES {
            *shared = SharedMaps::default();
            self.generation.fetch_add(1, Ordering::Relaxed);
        }
        let entry = shared.entries.entry(key).or_insert_with(|| {
            shared.bytes += penetration.bytes();
            CacheEntry { penetration, quantised: Vec::new() }
        });
        if let Err(index) = entry.find(bits) {
            shared.bytes += size_of::<QuantisedMap>();
            entry.quantised.insert(index, (bits, quantised.clone()));
        }
        (entry.penetration.clone(), quantised)
    }
}

/// One thread's access to a [`MapCache`], which takes no lock for a pair that it has met before.
pub struct LocalCache<'a> {
    cache: &'a MapCache<'a>,
    guard: MutexGuard<'a, SlotTable>,
    /// Moved out of `guard` while in use, which saves the hot path a pointer.
    table: SlotTable,
    stride: usize,
    has_built: bool,
}

impl Drop for LocalCache<'_> {
    fn drop(&mut self) {
        *self.guard = take(&mut self.table);
    }
}

impl LocalCache<'_> {
    #[inline(always)]
    fn slot(&self, moving: u32, fixed: u32) -> usize {
        (moving as usize).wrapping_mul(self.stride).wrapping_add(fixed as usize) & (self.table.slots.len() - 1)
    }

    /// The maps of two orientations, to ask with the position of `moving` less that of `fixed`.
    #[inline(always)]
    pub fn pair(&mut self, moving: u32, fixed: u32) -> &PairMaps {
        let slot = self.slot(moving, fixed);
        if self.table.slots[slot].id != PairMaps::id(moving, fixed) {
            self.fill_slot(slot, moving, fixed);
        }
        &self.table.slots[slot]
    }

    /// The maps to ask with the position of `moving` less the origin of the stock type's forbidden region.
    #[inline(always)]
    pub fn forbidden(&mut self, moving: u32, stock_type: u32) -> &PairMaps {
        self.pair(moving, self.cache.instance.orientations.len() as u32 + stock_type)
    }

    /// The move that takes a piece out of a stock type's forbidden region, if it lies in it.
    pub fn out_of_forbidden(&mut self, piece: &Piece, stock_type: u32) -> Option<MinimumTranslation> {
        let instance = self.cache.instance;
        let origin = instance.stock_type(stock_type).forbidden.as_ref()?.origin;
        let map = &self.forbidden(piece.orientation, stock_type).penetration;
        map.minimum_translation(piece.position - origin, instance.tolerances.contact_depth)
    }

    /// As [`Self::pair`], but leaves every cache as it is.
    pub(super) fn peek(&self, moving: u32, fixed: u32) -> PairMaps {
        let (known, MapCache { instance, level, .. }) = (&self.table.slots[self.slot(moving, fixed)], self.cache);
        if known.id == PairMaps::id(moving, fixed) {
            return known.clone();
        }
        PairMaps::new(moving, fixed, instance, |key, _| (key.build(instance, *level).into(), Arc::default()))
    }

    /// Whether a map was built since the last call, which takes as long as several moves.
    pub fn has_just_built(&mut self) -> bool {
        take(&mut self.has_built)
    }

    fn reset_if_stale(&mut self) {
        let generation = self.cache.generation.load(Ordering::Relaxed);
        if self.table.slots.is_empty() || self.table.generation != generation {
            let pairs = self.cache.instance.orientations.len().saturating_mul(self.stride);
            self.table.slots.clear();
            self.table.slots.resize(pairs.min(MOST_SLOTS).next_power_of_two(), PairMaps::vacant());
            self.table.generation = generation;
        }
    }

    #[cold]
    #[inline(never)]
    fn fill_slot(&mut self, slot: usize, moving: u32, fixed: u32) {
        self.reset_if_stale();
        let cache = self.cache;
        let maps = PairMaps::new(moving, fixed, cache.instance, |key, axes| cache.get(key, axes, &mut self.has_built));
        if slot % SLOTS_PER_CHECK == 1 {
            debug_assert_eq!(maps.compare_with_geometry(moving, fixed, cache.instance, cache.level), Ok(()));
        }
        self.table.slots[slot] = maps;
    }
}
