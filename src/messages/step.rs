//! A method's step in the form that JavaScript gets.

use serde::Serialize;

use crate::{Candidate, Circle, Dots, Link, Placement, Region, Ring, Step, TreeNode};

/// One decision of a method, in the coordinates of the stock.
#[derive(Serialize)]
#[cfg_attr(feature = "schemas", derive(schemars::JsonSchema), schemars(rename = "Step"))]
pub struct StepMessage<'a> {
    /// Such as `place`; each method's page lists its own.
    action: &'a str,
    text: &'a str,
    stock: &'a str,
    /// What lay on the stock before the decision.
    placed: &'a [Placement],
    candidates: Vec<CandidateMessage<'a>>,
    /// The index of the candidate that was taken.
    chosen: Option<usize>,
    regions: Vec<RegionMessage<'a>>,
    /// The length of roll that the method is working with.
    length: Option<f64>,
    dots: &'a [Dots],
    circles: &'a [Circle],
    links: &'a [Link],
    node: &'a Option<TreeNode>,
}

impl<'a> StepMessage<'a> {
    pub fn of(step: &'a Step) -> Self {
        let Step { action, text, stock, placed, candidates, chosen, regions, length, dots, circles, links, node } =
            step;
        let candidate = |Candidate { placement, score, refused }: &'a Candidate| CandidateMessage {
            placement,
            score: *score,
            refused: *refused,
        };
        let region = |Region { label, contours }: &'a Region| RegionMessage {
            label,
            contours: contours.iter().map(|contour| Ring::from_points(contour.iter().copied())).collect(),
        };
        Self {
            action,
            text,
            stock,
            placed,
            candidates: candidates.iter().map(candidate).collect(),
            chosen: *chosen,
            regions: regions.iter().map(region).collect(),
            length: *length,
            dots,
            circles,
            links,
            node,
        }
    }
}

#[derive(Serialize)]
#[cfg_attr(feature = "schemas", derive(schemars::JsonSchema), schemars(rename = "Candidate"))]
struct CandidateMessage<'a> {
    placement: &'a Placement,
    score: f64,
    refused: Option<&'a str>,
}

/// An area that explains a decision, to be filled by the even-odd rule.
#[derive(Serialize)]
#[cfg_attr(feature = "schemas", derive(schemars::JsonSchema), schemars(rename = "Region"))]
struct RegionMessage<'a> {
    label: &'a str,
    contours: Vec<Ring>,
}
