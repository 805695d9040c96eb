//! Hands libFuzzer's input to the readers. Formats are told by content, so the seeds decide which reader is fuzzed.

#![no_main]

mod numbers;

use std::sync::LazyLock;

use nestling::{
    Catalogue, DrawingUnit, ExportFormat, ExportOptions, InputFile, JaguaDialect, Job, JobSettings, Role, Rotations,
    Solution,
};

macro_rules! fixture {
    ($name:literal) => {
        InputFile::new($name.rsplit('/').next().unwrap(), include_str!(concat!("../tests/fixtures/", $name)))
    };
}

static IS_FOR_DOCUMENTS: LazyLock<bool> =
    LazyLock::new(|| std::env::var("NESTLING_FUZZ").is_ok_and(|target| target == "documents"));
static JOB: LazyLock<Job> =
    LazyLock::new(|| nestling::read(&[fixture!("job-v1.json")], &JobSettings::default()).unwrap().job);
static SOLUTION: LazyLock<Solution> = LazyLock::new(|| nestling::read_solution(&fixture!("solution-v1.json")).unwrap());
static CATALOGUE: LazyLock<Catalogue> =
    LazyLock::new(|| nestling::read_catalogue(&fixture!("pricing/catalogue-v1.json")).unwrap());

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let file = InputFile::new("input", bytes);
    if *IS_FOR_DOCUMENTS { documents(&file) } else { job(file) }
});

libfuzzer_sys::fuzz_mutator!(|bytes: &mut [u8], length: usize, most: usize, seed: u32| {
    match seed.is_multiple_of(2).then(|| numbers::with_a_number_changed(&bytes[..length], seed)).flatten() {
        Some(changed) if changed.len() <= most => {
            bytes[..changed.len()].copy_from_slice(&changed);
            changed.len()
        }
        _ => libfuzzer_sys::fuzzer_mutate(bytes, length, most),
    }
});

/// By the input's length, so that every input stays a file that the command line can be given.
fn settings(length: usize) -> JobSettings {
    let mut settings = JobSettings::default();
    match length % 8 {
        0 => settings.drawing_units = Some(DrawingUnit::Inches),
        1 => (settings.nap, settings.tilt) = (Some(true), Some(3.0)),
        2 => settings.layers.extend([("#ff0000".into(), Role::Engrave), ("0".into(), Role::Stock)]),
        3 => (settings.join_tolerance, settings.rotations) = (Some(2.0), Some(Rotations::Listed(vec![0.0]))),
        _ => {}
    }
    settings
}

fn job(file: InputFile) {
    let settings = settings(file.bytes.len());
    let Ok(reading) = nestling::read(&[file], &settings) else { return };
    // Reading JSON validates the job.
    let written = InputFile::new("written", nestling::write_job_json(&reading.job));
    let again = nestling::read(&[written], &JobSettings::default()).expect("what was read is valid").job;
    assert!(again == reading.job, "the job changed on its way through JSON");
    if reading.drawings.is_empty() {
        _ = nestling::write_job_nestlib(&again);
        _ = nestling::write_job_jagua(&again, JaguaDialect::default());
    }
}

fn documents(file: &InputFile) {
    if let Ok(solution) = nestling::read_solution(file) {
        let written = InputFile::new("written", nestling::write_solution_json(&solution));
        assert_eq!(nestling::read_solution(&written).as_ref(), Ok(&solution));
        if nestling::check(&JOB, &solution).is_valid() {
            for format in [ExportFormat::Svg, ExportFormat::Dxf, ExportFormat::Csv] {
                nestling::write_solution(&JOB, &solution, &ExportOptions::new(format)).expect("it passed the check");
            }
        }
    }
    if let Ok(prices) = nestling::read_prices(file) {
        let mut solution = SOLUTION.clone();
        solution.unplaced.clear();
        let mut job = JOB.clone();
        job.parts[1].quantity = nestling::Quantity::Count(1);
        _ = nestling::price(&job, &solution, &prices).map(|outcome| nestling::write_quote_json(&outcome));
    }
    let plate = [fixture!("pricing/plate.svg")];
    if let Ok(catalogue) = nestling::read_catalogue(file) {
        let order = nestling::read_order(&fixture!("pricing/order-v1.json")).unwrap();
        nestling::verify(&order, &plate, &catalogue).expect("the catalogue was read");
    }
    if let Ok(order) = nestling::read_order(file) {
        nestling::verify(&order, &plate, &CATALOGUE).expect("only a bad catalogue is an error");
    }
}
