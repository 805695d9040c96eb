//! What the person at the terminal sees and does during a run.

use std::fmt::Display;
use std::io::{self, IsTerminal, Write};
use std::sync::OnceLock;
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};
use nestling::{Goal, Job, Observer, Progress, Proof, Solution};

const BAR_STEPS: u64 = 1000;
/// Some programs send one interrupt twice, so only a later one means "leave now".
const SECOND_INTERRUPT_AFTER: Duration = Duration::from_secs(1);
/// What shells report for a program ended by Ctrl-C.
const INTERRUPTED_STATUS: i32 = 130;

static INTERRUPTED: OnceLock<Instant> = OnceLock::new();

/// Writes a line to standard error. Control characters in a user's text are spelled out, so they cannot act.
pub fn say(line: impl Display) {
    let mut safe = String::new();
    for letter in line.to_string().chars() {
        if letter.is_control() { safe.extend(letter.escape_default()) } else { safe.push(letter) }
    }
    // If standard error is closed, there is nobody left to tell.
    let _ = io::stderr().write_all((safe + "\n").as_bytes());
}

/// The figures of a solution in a few words.
pub fn summary(job: &Job, solution: &Solution) -> String {
    let repeats = solution.layouts.iter().map(|layout| (u64::from(layout.repeat), layout.placements.len() as u64));
    let (sheets, placed) = repeats.fold((0, 0), |sum, (repeat, parts)| (sum.0 + repeat, sum.1 + repeat * parts));
    let counted = |count: u64, noun: &str| format!("{count} {noun}{}", if count == 1 { "" } else { "s" });
    let stock = match (job.goal(), solution.layouts.first()) {
        (Goal::Length, Some(layout)) => format!("{:.3} {} of roll", layout.length, job.units.symbol()),
        (Goal::Length, None) => "the roll".into(),
        _ => counted(sheets, "sheet"),
    };
    let optimal = match (solution.optimal, solution.optimal_on_grid, solution.gap) {
        (true, ..) => ", optimal".into(),
        (_, Some(true), _) => ", optimal on its grid".into(),
        (_, Some(false), Some(gap)) => format!(", gap on its grid {:.2} %", 100.0 * gap),
        (.., gap) => gap.map(|gap| format!(", gap {:.2} %", 100.0 * gap)).unwrap_or_default(),
    };
    format!("{} on {stock}, density {:.2} %{optimal}", counted(placed, "part"), 100.0 * solution.density)
}

/// Shows a run's progress if there is a terminal, and stops the run at Ctrl-C.
pub struct TerminalObserver<'a> {
    job: &'a Job,
    bar: Option<ProgressBar>,
}

impl<'a> TerminalObserver<'a> {
    pub fn new(job: &'a Job) -> Self {
        let handled = ctrlc::set_handler(|| {
            if INTERRUPTED.get_or_init(Instant::now).elapsed() > SECOND_INTERRUPT_AFTER {
                std::process::exit(INTERRUPTED_STATUS);
            }
        });
        if let Err(error) = handled {
            say(format_args!("notice: Ctrl-C will not keep the best layout: {error}."));
        }
        let style = ProgressStyle::with_template("[{bar:20}] {elapsed:>3} {wide_msg}").ok();
        let style = style.filter(|_| io::stderr().is_terminal());
        Self { job, bar: style.map(|style| ProgressBar::new(BAR_STEPS).with_style(style.progress_chars("=> "))) }
    }

    pub fn was_interrupted() -> bool {
        INTERRUPTED.get().is_some()
    }
}

impl Observer for TerminalObserver<'_> {
    fn wants_solutions(&self) -> bool {
        self.bar.is_some()
    }

    fn improved(&mut self, solution: &Solution) {
        self.bar.iter().for_each(|bar| bar.set_message(summary(self.job, solution)));
    }

    fn progress(&mut self, progress: Progress) {
        let Some(bar) = &self.bar else { return };
        bar.set_position((progress.share * BAR_STEPS as f64) as u64);
        if let Some(Proof { incumbent: Some(length), bound, gap: Some(gap), nodes, .. }) = progress.proof {
            bar.set_message(format!("length {length:.3}, bound {bound:.3}, gap {:.2} %, {nodes} nodes", 100.0 * gap));
        }
    }

    fn should_stop(&mut self) -> bool {
        Self::was_interrupted()
    }
}

impl Drop for TerminalObserver<'_> {
    fn drop(&mut self) {
        self.bar.iter().for_each(ProgressBar::finish_and_clear);
    }
}
