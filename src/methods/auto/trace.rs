//! The first worker's journal as steps for a listener.

use crate::instance::{Instance, Piece, Sheet};
use crate::overlap::separator::{Entry, Event, SAMPLES_PER_PLACE};
use crate::search::{Candidate, Link, Run, Step};

/// What a sentence needs to know of the steps before it.
#[derive(Default)]
pub struct Trace {
    /// Where the stock ended in the latest attempt.
    end: Option<f64>,
    is_attempt_open: bool,
}

fn counted(count: usize, one: &str, many: &str) -> String {
    format!("{count} {}", if count == 1 { one } else { many })
}

impl Trace {
    /// A step shows one sheet: the one that a part moves to, or else the last, which is the one being shortened.
    pub fn tell(&mut self, Entry { event, containers, pieces, links }: Entry, instance: &Instance, run: &mut Run) {
        if !run.wants_steps() {
            return;
        }
        let shown = match &event {
            Event::Moved { places, .. } => places[places.len() - 1].0.container,
            _ => containers.len() as u32 - 1,
        };
        let (job, container) = (instance.job, containers[shown as usize]);
        let stock_type = &instance.stock_types[container.stock_type as usize];
        let on_show: Vec<usize> = (0..pieces.len()).filter(|&index| pieces[index].container == shown).collect();
        let layout =
            instance.layout(&Sheet::new(container.stock_type, on_show.iter().map(|&index| pieces[index]).collect()));
        let number = |index: usize| on_show.binary_search(&index).ok().map(|found| stock_type.pins.len() + found);
        let renumbered = |link: &Link| Some(Link { first: number(link.first)?, second: number(link.second)?, ..*link });
        let pairs = counted(links.iter().filter(|link| link.depth > 0.0).count(), "pair", "pairs");
        let length = container.end + job.margin;
        let span = format!("{} {}", (length * 1e3).round() / 1e3, job.units.symbol());
        let stock = if job.stock[stock_type.stock].is_roll() { "roll" } else { "sheet" };

        let mut candidates = Vec::new();
        let (action, text) = match &event {
            Event::Begun => {
                let start = match self.end.replace(container.end) {
                    _ if container.end >= stock_type.walls.max.x => "Parts are put on whole sheets".into(),
                    _ if self.is_attempt_open => {
                        format!("A shorter nest is known by now, so the {stock} is cut to {span}")
                    }
                    Some(end) if container.end >= end => format!("The search tries again on {span} of {stock}"),
                    _ => format!("The {stock} is shortened to {span}"),
                };
                let action = if container.end >= stock_type.walls.max.x { "attempt" } else { "shorten" };
                (action, format!("{start}, which leaves {pairs} of parts overlapping."))
            }
            Event::Moved { index, places } => {
                let candidate = |(place, score): &(Piece, f64)| {
                    let orientation = instance.orientation(place);
                    let placement = instance.placement(
                        orientation.part_type as usize,
                        orientation.transform.mirrored,
                        orientation.degrees,
                        place.position,
                    );
                    Candidate { placement, score: *score, refused: None }
                };
                candidates.extend(places.iter().filter(|(place, _)| place.container == shown).map(candidate));
                (
                    "move",
                    move_text(
                        &job.parts[instance.orientation(&pieces[*index]).part_type as usize].id,
                        places,
                        instance,
                    ),
                )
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
        run.emit(&Step {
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

fn move_text(part: &str, places: &[(Piece, f64)], instance: &Instance) -> String {
    let ((from, before), (to, after)) = (places[0], places[places.len() - 1]);
    let reach = instance.orientation(&from).bounds.size().length() / 4.0;
    let is_near = (from.container, from.orientation) == (to.container, to.orientation)
        && (to.position - from.position).length() < reach;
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
