//! Which length of sheet to try next, in search of the shortest on which one pass places everything.
//!
//! A pass may fail on one sheet and succeed on a shorter one, so bisection is followed by probes below its result.

/// The factor between lengths until one succeeds.
const GROWTH: f64 = 1.12;

/// The distance between probes, as a share of the best length. The first bisection ends at this distance too.
const PROBE_STEP: f64 = 0.004;
const PROBES: u32 = 6;

/// The last bisection ends at this share of the best length.
const PRECISION: f64 = 1e-4;

pub struct LengthSearch {
    /// Nothing shorter can succeed.
    least: f64,
    first: f64,
    most: f64,
    best: Option<f64>,
    failures: Vec<f64>,
}

impl LengthSearch {
    /// With no success known: it tries `first`, and nothing over `most`.
    pub fn starting_at(least: f64, first: f64, most: f64) -> Self {
        Self { least, first: first.max(least).min(most), most, best: None, failures: Vec::new() }
    }

    pub fn below(least: f64, best: f64) -> Self {
        Self { best: Some(best), ..Self::starting_at(least, best, best) }
    }

    pub fn succeeded(&mut self, length: f64) {
        self.best = Some(length);
    }

    pub fn failed(&mut self, length: f64) {
        self.failures.push(length);
    }

    pub fn next(&self) -> Option<f64> {
        let Some(best) = self.best else {
            let Some(&failed) = self.failures.last() else { return Some(self.first) };
            return (failed < self.most).then(|| (failed * GROWTH).min(self.most));
        };
        let failed = self.failures.iter().copied().filter(|length| *length < best).reduce(f64::max);
        let low = failed.unwrap_or(self.least);
        let halfway = |share: f64| (best - low > share * best).then_some((low + best) / 2.0);
        // Parts that tile the sheet fit at exactly the least length, which halving never reaches.
        let exact = || (failed.is_none() && best > self.least * (1.0 + PRECISION / 10.0)).then_some(self.least);
        let is_new = |length: &f64| self.failures.iter().all(|other| (other - length).abs() > best * PROBE_STEP / 2.0);
        let probes = (1..=PROBES).map(|count| best * (1.0 - f64::from(count) * PROBE_STEP));
        let probe = || probes.take_while(|length| *length > self.least).find(is_new);
        halfway(PROBE_STEP).or_else(exact).or_else(probe).or_else(|| halfway(PRECISION))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn shortest(takes_all: impl Fn(f64) -> bool) -> Option<f64> {
        let mut search = LengthSearch::starting_at(50.0, 70.0, 200.0);
        while let Some(length) = search.next() {
            if takes_all(length) { search.succeeded(length) } else { search.failed(length) }
        }
        search.best
    }

    #[test]
    fn it_finds_the_shortest_length_even_below_a_failure() {
        assert_eq!(shortest(|_| true), Some(50.0));
        assert_eq!(shortest(|_| false), None);
        assert!((100.0..100.011).contains(&shortest(|length| length >= 100.0).unwrap()));
        assert!(
            (98.5..98.511).contains(&shortest(|length| length >= 100.0 || (98.5..99.0).contains(&length)).unwrap())
        );
    }
}
