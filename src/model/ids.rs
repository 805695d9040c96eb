//! Hands out ids that differ from one another.

use std::collections::{BTreeMap, BTreeSet};

/// Names that people chose are reserved, so that an invented id never takes one from its owner.
#[derive(Debug, Default)]
pub struct Ids {
    reserved: BTreeSet<String>,
    given: BTreeSet<String>,
    /// The last suffix tried for each stem, which keeps many equal names from taking quadratic time.
    suffixes: BTreeMap<String, u32>,
}

impl Ids {
    pub fn reserving(names: impl IntoIterator<Item = String>) -> Self {
        Self { reserved: names.into_iter().collect(), ..Self::default() }
    }

    /// A reserved name for the first who asks, and that name with a number for the others.
    pub fn claim(&mut self, name: &str) -> String {
        if self.given.insert(name.into()) { name.into() } else { self.invent(name) }
    }

    /// `stem`, with a number if it is reserved or given.
    pub fn invent(&mut self, stem: &str) -> String {
        let suffix = self.suffixes.entry(stem.into()).or_insert(1);
        let mut id = stem.to_owned();
        while self.reserved.contains(&id) || !self.given.insert(id.clone()) {
            *suffix += 1;
            id = format!("{stem}-{suffix}");
        }
        id
    }
}
