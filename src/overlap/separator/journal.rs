//! A record of what a separator does. Keeping it changes nothing in the search, and counts as no work.

use rand::RngExt;

use super::mover::{Mover, Spot};
use super::patch::Patch;
use super::{PATCHES_ANYWHERE, PATCHES_NEARBY, Separator};
use crate::instance::{Container, Piece};
use crate::overlap::cache::Views;
use crate::overlap::quantised_map::{PATCH_COLUMNS, PATCH_ROWS};
use crate::search::{Link, Random};

/// Of the places of a patch, one in this many is recorded, which leaves a picture of them readable.
pub const SAMPLES_PER_PLACE: usize = PATCH_ROWS;

/// An event, with all pieces as they lay before it.
pub struct Entry {
    pub event: Event,
    pub containers: Vec<Container>,
    pub pieces: Vec<Piece>,
    /// Between two of `pieces`.
    pub links: Vec<Link>,
}

pub enum Event {
    Begun,
    /// The places that were looked at, with their costs: where the piece was first, and where it went last.
    Moved {
        index: usize,
        places: Vec<(Piece, f64)>,
    },
    Weighed,
    Separated,
    GivenUp {
        idle_sweeps: u32,
    },
}

impl Separator<'_> {
    fn entry(&self, event: Event, views: &mut Views) -> Entry {
        let pieces = &self.scene.pieces;
        let link = |(first, second, weight): (usize, usize, f32)| {
            let (one, other) = (&pieces[first], &pieces[second]);
            let view = views.pair(one.orientation, other.orientation);
            let exit = view
                .field
                .exit(view.inwards(one.position - other.position), self.scene.instance.tolerances.contact_depth);
            let depth = exit.filter(|_| one.container == other.container).map_or(0.0, |exit| exit.depth);
            Link { first, second, weight: weight.into(), depth }
        };
        let links = self.weights.pairs().map(link).collect();
        Entry { event, containers: self.scene.containers.clone(), pieces: pieces.clone(), links }
    }

    #[cold]
    pub(super) fn note_sweep(&mut self, was_first: bool, is_over: bool, views: &mut Views) {
        let last = match is_over {
            true if self.least_overlap == 0.0 => Some(Event::Separated),
            true => Some(Event::GivenUp { idle_sweeps: self.idle_sweeps }),
            false => (!was_first).then_some(Event::Weighed),
        };
        for event in was_first.then_some(Event::Begun).into_iter().chain(last) {
            let entry = self.entry(event, views);
            self.journal.get_or_insert_default().push(entry);
        }
    }

    /// Draws the samples that the coming move will draw, from a copy of its generator, and measures each in full.
    #[cold]
    pub(super) fn foresee(&mut self, index: usize, views: &mut Views, mut random: Random) -> Entry {
        let (samples, roaming) = (self.samples(PATCHES_ANYWHERE, PATCHES_NEARBY), self.effort.roaming);
        let piece = self.scene.pieces[index];
        self.scene.pick_up(index);
        let weights = self.weights.row_of(index);
        let mut mover = Mover { scene: &self.scene, weights: &weights, views, trial: &mut self.trial };
        let (mut places, mut spot) = (Vec::new(), Spot::default());
        mover.measure_among(&piece, self.weights.overlapping(index), &mut spot);
        let start = (piece, spot.cost);
        mover.nudge(&piece, &mut spot);
        if spot.cost > 0.0 && (roaming >= 1.0 || random.random_bool(roaming)) {
            let patches =
                (0..samples.count()).filter_map(|at| mover.draw(&piece, samples, at, &self.hosts, &mut random));
            let shown = |(patch, range): (Patch, _)| {
                (0..PATCH_COLUMNS as u32).map(move |column| patch.place(column, column * 3 % PATCH_ROWS as u32, range))
            };
            places.extend(patches.flat_map(shown));
        }
        let priced = |place| {
            mover.measure(&place, &mut spot);
            (place, spot.cost)
        };
        let places = [start].into_iter().chain(places.into_iter().map(priced)).collect();
        self.scene.put_down(index, piece);
        self.entry(Event::Moved { index, places }, views)
    }

    #[cold]
    pub(super) fn note_move(&mut self, index: usize, mut entry: Entry) {
        if let Event::Moved { places, .. } = &mut entry.event {
            places.push((self.scene.pieces[index], self.spots[0].cost));
        }
        self.journal.get_or_insert_default().push(entry);
    }
}
