//! The steps that `auto` tells.

use nestling::{Budget, InputFile, Job, JobSettings, Observer, Options, SheetSize, Silent, Step};

struct Listener(Vec<Step>);

impl Observer for Listener {
    fn wants_steps(&self) -> bool {
        true
    }

    fn step(&mut self, step: &Step) {
        self.0.push(step.clone());
    }
}

fn job(sheet: Option<SheetSize>) -> Job {
    let mut settings = JobSettings::default();
    settings.sheet = sheet;
    nestling::read(&[InputFile::new("shapes0.txt", include_str!("../../../www/samples/shapes0.txt"))], &settings)
        .unwrap()
        .job
}

/// Also asserts that listening changes nothing.
fn steps(job: &Job) -> Vec<Step> {
    let (mut options, mut listener) = (Options::default(), Listener(Vec::new()));
    options.budget = Budget::Work(12_000);
    let heard = nestling::nest(job, &options, &mut listener).unwrap();
    assert_eq!(heard.layouts, nestling::nest(job, &options, &mut Silent).unwrap().layouts);
    listener.0
}

#[test]
fn the_steps_on_a_roll_follow_from_one_another() {
    let steps = steps(&job(None));
    assert_eq!(steps[0].action, "shorten");
    for action in ["move", "swap", "weigh", "separated"] {
        assert!(steps.iter().any(|step| step.action == action), "no {action}");
    }
    assert!(steps.iter().any(|step| step.candidates.len() > 60));
    assert!(steps.iter().flat_map(|step| &step.links).any(|link| link.weight > 1.0 && link.depth > 0.0));
    for [step, next] in steps.windows(2).map(|pair| [&pair[0], &pair[1]]) {
        assert!(step.action != "separated" || step.links.iter().all(|link| link.depth == 0.0));
        if let Some(chosen) = step.chosen.filter(|_| next.action != "shorten") {
            let (from, to) = (&step.candidates[0], &step.candidates[chosen]);
            assert!(step.placed.contains(&from.placement) && next.placed.contains(&to.placement));
            assert!(from.score > 0.0 && to.score <= from.score);
        }
    }
}

#[test]
fn the_steps_on_sheets_show_one_sheet_each() {
    let job = job(None);
    let width = job.units.millimetres() * job.stock[0].width();
    let steps = steps(&self::job(Some(SheetSize::new(0.7 * width, width))));
    assert!(steps.iter().any(|step| step.action == "move"));
    assert!(steps.iter().all(|step| step.links.iter().all(|link| link.first.max(link.second) < step.placed.len())));
}
