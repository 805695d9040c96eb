//! The small parts as boxes, in groups of like size.

use crate::geometry::Point;
use crate::solvers::catalogue::Catalogue;
use crate::solvers::tighten::outline;

/// Within a group, no box is more than this many times as long or as wide as the first, or as short or as narrow.
const LIKENESS: f64 = 1.5;

/// A small part in one of its boxes.
pub struct Trim {
    pub kind: usize,
    /// Those that have this box. Copies take them in turn.
    pub poses: Vec<u32>,
    /// With the gap.
    pub size: Point,
    /// With its share of the gap.
    pub area: f64,
}

/// The groups of these kinds, the largest first.
pub fn groups(catalogue: &Catalogue, kinds: &[usize]) -> Vec<Vec<Trim>> {
    let mut trims: Vec<Trim> = Vec::new();
    for &kind in kinds {
        for &pose in &catalogue.kinds[kind].poses {
            let size = catalogue.poses[pose as usize].reach.size();
            match trims.iter_mut().find(|trim| trim.kind == kind && (trim.size - size).length() <= 1e-3 * size.length())
            {
                Some(trim) => trim.poses.push(pose),
                None => {
                    let area = outline(catalogue, pose).area();
                    trims.push(Trim { kind, poses: vec![pose], size, area });
                }
            }
        }
    }
    let is_like = |one: f64, other: f64| one.max(other) <= LIKENESS * one.min(other);
    let mut groups: Vec<Vec<Trim>> = Vec::new();
    for trim in trims {
        match groups
            .iter_mut()
            .find(|group| is_like(group[0].size.x, trim.size.x) && is_like(group[0].size.y, trim.size.y))
        {
            Some(group) => group.push(trim),
            None => groups.push(vec![trim]),
        }
    }
    groups
}
