//! The first lane's journal as steps for a listener.

use super::separator::{Entry, Event, SAMPLES_PER_PLACE};
use crate::solvers::catalogue::Catalogue;
use crate::solvers::plan::{Piece, Sheet};
use crate::solvers::run::Run;
use crate::solvers::{Candidate, Link, Step};

/// What a sentence needs to know of the steps before it.
#[derive(Default)]
pub struct Story {
    /// Where the stock ended in the latest attempt.
    end: Option<f64>,
    is_attempt_open: bool,
}

fn counted(count: usize, one: &str, many: &str) -> String {
    format!("{count} {}", if count == 1 { one } else { many })
}

impl Story {
    /// A step shows one sheet: the one that a part moves to, or else the last, which is the one being shortened.
    pub fn tell(&mut self, Entry { event, boards, pieces, links }: Entry, catalogue: &Catalogue, run: &mut Run) {
        if !run.wants_steps() {
            return;
        }
        let shown = match &event {
            Event::Moved { places, .. } => places[places.len() - 1].0.board,
            _ => boards.len() as u32 - 1,
        };
        let (job, board) = (catalogue.job, boards[shown as usize]);
        let blank = &catalogue.blanks[board.blank as usize];
        let on_show: Vec<usize> = (0..pieces.len()).filter(|&index| pieces[index].board == shown).collect();
        let layout = catalogue.layout(&Sheet::new(board.blank, on_show.iter().map(|&index| pieces[index]).collect()));
        let number = |index: usize| on_show.binary_search(&index).ok().map(|found| blank.pins.len() + found);
        let renumbered = |link: &Link| Some(Link { first: number(link.first)?, second: number(link.second)?, ..*link });
        let pairs = counted(links.iter().filter(|link| link.depth > 0.0).count(), "pair", "pairs");
        let length = board.end + job.margin;
        let span = format!("{} {}", (length * 1e3).round() / 1e3, job.units.symbol());
        let stock = if job.stock[blank.stock].is_roll() { "roll" } else { "sheet" };

        let mut candidates = Vec::new();
        let (action, text) = match &event {
            Event::Begun => {
                let start = match self.end.replace(board.end) {
                    _ if board.end >= blank.walls.max.x => "Parts are put on whole sheets".into(),
                    _ if self.is_attempt_open => {
                        format!("A shorter nest is known by now, so the {stock} is cut to {span}")
                    }
                    Some(end) if board.end >= end => format!("The search tries again on {span} of {stock}"),
                    _ => format!("The {stock} is shortened to {span}"),
                };
                let action = if board.end >= blank.walls.max.x { "attempt" } else { "shorten" };
                (action, format!("{start}, which leaves {pairs} of parts overlapping."))
            }
            Event::Moved { index, places } => {
                let candidate = |(place, score): &(Piece, f64)| {
                    let pose = catalogue.pose(place);
                    let placement =
                        catalogue.placement(pose.kind as usize, pose.transform.mirrored, pose.degrees, place.at);
                    Candidate { placement, score: *score, refused: None }
                };
                candidates.extend(places.iter().filter(|(place, _)| place.board == shown).map(candidate));
                ("move", move_text(&job.parts[catalogue.pose(&pieces[*index]).kind as usize].id, places, catalogue))
            }
            Event::Weighed => {
                let heaviest = links.iter().map(|link| link.weight).fold(1.0, f64::max);
                let text = format!("A sweep ends with {pairs} overlapping, whose weights grow while the others fade");
                ("weigh", format!("{text}; the heaviest is now {heaviest:.1}."))
            }
            Event::Separated => ("separated", format!("No part overlaps any more, so they fit on {span} of {stock}.")),
            Event::GivenUp { idle_sweeps } => (
                "give-up",
                format!("After {idle_sweeps} sweeps without real progress, this try at {span} is given up."),
            ),
        };
        self.is_attempt_open = !matches!(event, Event::Separated | Event::GivenUp { .. });
        run.tell(&Step {
            action,
            text,
            stock: layout.stock,
            placed: layout.placements,
            chosen: candidates.len().checked_sub(1),
            candidates,
            length: Some(length),
            links: links.iter().filter_map(renumbered).collect(),
            ..Step::default()
        });
    }
}

fn move_text(part: &str, places: &[(Piece, f64)], catalogue: &Catalogue) -> String {
    let ((from, before), (to, after)) = (places[0], places[places.len() - 1]);
    let reach = catalogue.pose(&from).body.size().length() / 4.0;
    let is_near = (from.board, from.pose) == (to.board, to.pose) && (to.at - from.at).length() < reach;
    let result = if after == 0.0 {
        "where it overlaps nothing".into()
    } else {
        format!("which lowers the cost of its overlap by {:.0} %", (100.0 * (1.0 - after / before)).max(1.0))
    };
    match (places.len() - 2) * SAMPLES_PER_PLACE {
        samples if from == to => format!("Part {part} stays, since none of {samples} other places is cheaper."),
        samples if samples == 0 || is_near => format!("Part {part} slides aside, {result}."),
        samples => format!("Part {part} tries {samples} places and jumps to the best, {result}."),
    }
}
