//! A method's step in the form that JavaScript gets.

use serde::Serialize;

use crate::{Candidate, Circle, Dots, Link, Placement, Region, Ring, Step, TreeNode};

#[derive(Serialize)]
pub struct StepMessage<'a> {
    action: &'a str,
    text: &'a str,
    stock: &'a str,
    placed: Vec<PlacementMessage<'a>>,
    candidates: Vec<CandidateMessage<'a>>,
    chosen: Option<usize>,
    regions: Vec<RegionMessage<'a>>,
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
            placement: PlacementMessage::of(placement),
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
            placed: placed.iter().map(PlacementMessage::of).collect(),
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
struct PlacementMessage<'a> {
    part: &'a str,
    x: f64,
    y: f64,
    rotation: f64,
    mirrored: bool,
}

impl<'a> PlacementMessage<'a> {
    fn of(&Placement { ref part, x, y, rotation, mirrored }: &'a Placement) -> Self {
        Self { part, x, y, rotation, mirrored }
    }
}

#[derive(Serialize)]
struct CandidateMessage<'a> {
    placement: PlacementMessage<'a>,
    score: f64,
    refused: Option<&'a str>,
}

#[derive(Serialize)]
struct RegionMessage<'a> {
    label: &'a str,
    contours: Vec<Ring>,
}
