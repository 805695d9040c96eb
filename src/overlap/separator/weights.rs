//! The guide of the guided local search: a weight for each pair of pieces, which grows while they overlap.

use super::scene::Hit;

/// Factors on a weight after each sweep: for the slightest overlap, for the worst, and for none.
const LEAST_GROWTH: f32 = 1.12;
const MOST_GROWTH: f32 = 1.35;
const FADING: f32 = 0.985;

/// Keeps costs finite in single tolerances.
const HEAVIEST: f32 = 1e25;

/// A pair, as one of its pieces holds it. Only pairs that overlap or still carry weight have links.
#[derive(Clone, Copy)]
struct Link {
    other: u32,
    weight: f32,
    overlap: f32,
}

/// The index after the last piece stands for the ground, which keeps no links of its own.
#[derive(Default)]
pub struct Weights {
    links: Vec<Vec<Link>>,
    overlap_counts: Vec<u32>,
    /// The weights of the piece in hand against every other; all 1 between moves.
    row: Vec<f32>,
}

impl Weights {
    pub fn reset(&mut self, pieces: usize) {
        self.links.iter_mut().for_each(Vec::clear);
        self.links.resize_with(pieces, Vec::new);
        self.overlap_counts.clear();
        self.overlap_counts.resize(pieces, 0);
        self.row.clear();
        self.row.resize(pieces + 1, 1.0);
    }

    pub fn overlaps(&self, piece: usize) -> bool {
        self.overlap_counts[piece] > 0
    }

    /// The pieces that overlap `piece`, without the ground.
    pub fn overlapping(&self, piece: usize) -> impl Iterator<Item = usize> {
        let others = self.links[piece].iter().filter(|link| link.overlap > 0.0).map(|link| link.other as usize);
        others.filter(|other| *other < self.links.len())
    }

    /// Makes [`Weights::row`] that of `piece`, until [`Weights::put_down`].
    pub fn pick_up(&mut self, piece: usize) {
        self.links[piece].iter().for_each(|link| self.row[link.other as usize] = link.weight);
    }

    #[inline(always)]
    pub fn row(&self) -> &[f32] {
        &self.row
    }

    /// What [`Weights::row`] would be with `piece` in hand.
    pub fn row_of(&self, piece: usize) -> Vec<f32> {
        let mut row = self.row.clone();
        self.links[piece].iter().for_each(|link| row[link.other as usize] = link.weight);
        row
    }

    /// Records that the piece in hand now overlaps exactly `hits`.
    pub fn put_down(&mut self, piece: usize, hits: &[Hit]) {
        for index in 0..self.links[piece].len() {
            let link = self.links[piece][index];
            self.row[link.other as usize] = 1.0;
            if link.overlap > 0.0 && hits.iter().all(|hit| hit.other != link.other) {
                self.links[piece][index].overlap = 0.0;
                self.overlap_counts[piece] -= 1;
                self.set(link.other as usize, piece as u32, 0.0);
            }
        }
        for hit in hits {
            let overlap = (hit.overlap as f32).max(f32::MIN_POSITIVE);
            self.set(piece, hit.other, overlap);
            self.set(hit.other as usize, piece as u32, overlap);
        }
    }

    fn set(&mut self, piece: usize, other: u32, overlap: f32) {
        let Some(links) = self.links.get_mut(piece) else { return };
        let index = links.iter().position(|link| link.other == other).unwrap_or_else(|| {
            links.push(Link { other, weight: 1.0, overlap: 0.0 });
            links.len() - 1
        });
        let before = std::mem::replace(&mut links[index].overlap, overlap);
        self.overlap_counts[piece] = self.overlap_counts[piece] + u32::from(overlap > 0.0) - u32::from(before > 0.0);
    }

    /// Each pair that overlaps or carries weight, once, with its weight. The ground is left out.
    pub fn pairs(&self) -> impl Iterator<Item = (usize, usize, f32)> + '_ {
        self.links.iter().enumerate().flat_map(|(piece, links)| {
            let pairs = links.iter().map(move |link| (piece, link.other as usize, link.weight));
            pairs.filter(|&(piece, other, _)| piece < other && other < self.links.len())
        })
    }

    /// The sum of all overlaps, and the worst one.
    pub fn totals(&self) -> (f64, f32) {
        let overlapping = self.links.iter().zip(&self.overlap_counts).filter(|(_, count)| **count > 0);
        let links = overlapping.flat_map(|(links, _)| links);
        links.fold((0.0, 0.0), |(sum, worst), link| {
            (sum + f64::from(link.overlap), if link.overlap > worst { link.overlap } else { worst })
        })
    }

    /// Raises the weight of each overlapping pair by its share of the `worst` overlap; the others fade.
    pub fn learn(&mut self, worst: f32) {
        let slope = (MOST_GROWTH - LEAST_GROWTH) / worst;
        for links in &mut self.links {
            let mut lightest = HEAVIEST;
            for link in links.iter_mut() {
                let factor =
                    std::hint::select_unpredictable(link.overlap > 0.0, LEAST_GROWTH + slope * link.overlap, FADING);
                let weight = link.weight * factor;
                link.weight = if weight < HEAVIEST { weight } else { HEAVIEST };
                lightest = if weight < lightest { weight } else { lightest };
            }
            if lightest <= 1.0 {
                links.retain(|link| link.weight > 1.0);
            }
        }
    }
}
