//! Turns the separator's trace into steps for a lesson.

use crate::instance::{Instance, Piece, Sheet};
use crate::overlap::trace::{SAMPLES_PER_RECORD, TraceEntry, TraceEvent};
use crate::search::{Candidate, Link, Run, Step};

/// What a sentence needs to know of the steps before it.
#[derive(Default)]
pub struct StepWriter {
    /// Where the stock ended in the latest attempt.
    end: Option<f64>,
    is_attempt_open: bool,
}

fn counted(count: usize, one: &str, many: &str) -> String {
    format!("{count} {}", if count == 1 { one } else { many })
}

impl StepWriter {
    /// A step shows one sheet: the one that a part moves to, or else the last, which is the one being shortened.
    pub fn emit(
        &mut self,
        TraceEntry { event, containers, pieces, links }: TraceEntry,
        instance: &Instance,
        run: &mut Run,
    ) {
        if !run.wants_steps() {
            return;
        }
        let shown = match &event {
            TraceEvent::Moved { samples, .. } => samples[samples.len() - 1].0.container,
            _ => containers.len() as u32 - 1,
        };
        let (job, container) = (instance.job, containers[shown as usize]);
        let stock_type = instance.stock_type(container.stock_type);
        let on_show: Vec<usize> = (0..pieces.len()).filter(|&index| pieces[index].container == shown).collect();
        let layout =
            instance.layout(&Sheet::new(container.stock_type, on_show.iter().map(|&index| pieces[index]).collect()));
        let number = |index: usize| on_show.binary_search(&index).ok().map(|found| stock_type.pins.len() + found);
        let renumbered = |link: &Link| Some(Link { first: number(link.first)?, second: number(link.second)?, ..*link });
        let pairs = counted(links.iter().filter(|link| link.depth > 0.0).count(), "pair", "pairs");
        let length = container.end + stock_type.margin;
        let span = format!("{} {}", (length * 1e3).round() / 1e3, job.units.symbol());
        let stock = if job.stock[stock_type.stock].is_roll() { "roll" } else { "sheet" };

        let mut candidates = Vec::new();
        let (action, text) = match &event {
            TraceEvent::Begun => {
                let (action, start) = self.beginning(container.end, stock_type.walls.max.x, stock, &span);
                (action, format!("{start}, which leaves {pairs} of parts overlapping."))
            }
            TraceEvent::Moved { index, samples, partner } => {
                let candidate = |&(sample, score): &(Piece, f64)| Candidate {
                    placement: instance.placement_of(&sample),
                    score,
                    refused: None,
                };
                candidates.extend(samples.iter().filter(|(sample, _)| sample.container == shown).map(candidate));
                let id = |index: &usize| &job.parts[instance.part_number(&pieces[*index])].id;
                match partner.as_ref().map(id) {
                    Some(other) => (
                        "swap",
                        format!("Part {} changes places with part {other}, to get out of a costly overlap.", id(index)),
                    ),
                    None => ("move", move_text(id(index), samples, instance)),
                }
            }
            TraceEvent::WeightsUpdated => {
                let overlapping = links.iter().filter(|link| link.depth > 0.0);
                let heaviest = overlapping.map(|link| link.weight).fold(1.0, f64::max);
                let text = format!(
                    "A sweep ends with {pairs} overlapping, whose collision weights grow while the others decay"
                );
                ("weigh", format!("{text}; the heaviest overlap now weighs {heaviest:.1}."))
            }
            TraceEvent::Separated => {
                ("separated", format!("No part overlaps any more, so they fit on {span} of {stock}."))
            }
            TraceEvent::GivenUp { idle_sweeps } => (
                "give-up",
                format!("After {idle_sweeps} sweeps without progress, the separation at {span} is given up."),
            ),
        };
        self.is_attempt_open = !matches!(event, TraceEvent::Separated | TraceEvent::GivenUp { .. });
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

    /// The action and the opening words for a separation on stock that is cut at `end`.
    fn beginning(&mut self, end: f64, whole_end: f64, stock: &str, span: &str) -> (&'static str, String) {
        let text = match self.end.replace(end) {
            _ if end >= whole_end => return ("attempt", "Parts are put on whole sheets".into()),
            _ if self.is_attempt_open => format!("A shorter nest is known by now, so the {stock} is cut to {span}"),
            Some(before) if end >= before => format!("The separator tries again on {span} of {stock}"),
            _ => format!("The {stock} is shortened to {span}"),
        };
        ("shorten", text)
    }
}

fn move_text(part: &str, samples: &[(Piece, f64)], instance: &Instance) -> String {
    let ((from, before), (to, after)) = (samples[0], samples[samples.len() - 1]);
    let reach = instance.orientation(&from).bounds.size().length() / 4.0;
    let is_near = (from.container, from.orientation) == (to.container, to.orientation)
        && (to.position - from.position).length() < reach;
    let result = if after == 0.0 {
        "where it overlaps nothing".into()
    } else {
        format!("which lowers the cost of its overlap by {:.0} %", (100.0 * (1.0 - after / before)).max(1.0))
    };
    match (samples.len() - 2) * SAMPLES_PER_RECORD {
        samples if from == to => format!("Part {part} stays, since none of {samples} other positions is cheaper."),
        samples if samples == 0 || is_near => format!("Part {part} slides aside, {result}."),
        samples => format!("Part {part} samples {samples} positions and jumps to the best, {result}."),
    }
}
