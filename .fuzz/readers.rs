//! Hands libFuzzer's input to the readers. Formats are told by content, so the seeds decide which reader is fuzzed.

#![no_main]

mod numbers;
mod workbooks;

use std::sync::LazyLock;

use nestling::{
    Catalogue, DrawingUnit, ExportFormat, ExportOptions, InputFile, JaguaDialect, Job, JobSettings, LayExportOptions,
    LayFormat, Machine, Role, Rotations, Solution,
};

macro_rules! fixture {
    ($name:literal) => {
        InputFile::new($name.rsplit('/').next().unwrap(), include_str!(concat!("../tests/fixtures/", $name)))
    };
}

static TARGET: LazyLock<String> = LazyLock::new(|| std::env::var("NESTLING_FUZZ").unwrap_or_default());
/// What the seeds of solutions and programs are of.
static PLATES: LazyLock<(Job, Solution)> = LazyLock::new(|| {
    let job = nestling::read(&[InputFile::new("plates", include_str!("seeds/plates.json"))], &JobSettings::default());
    let solution = nestling::read_solution(&InputFile::new("nest", include_str!("seeds/plates-nest.json")));
    (job.unwrap().job, solution.unwrap())
});
static MACHINES: LazyLock<[Machine; 3]> = LazyLock::new(|| {
    let text = |dialect| format!(r#"{{"version": 1, "dialect": "{dialect}", "kerf": 1, "feed": 600}}"#);
    ["grbl", "plasmac", "router"].map(|dialect| nestling::read_machine(&InputFile::new("", text(dialect))).unwrap())
});
static JOB: LazyLock<Job> =
    LazyLock::new(|| nestling::read(&[fixture!("job-v1.json")], &JobSettings::default()).unwrap().job);
static SOLUTION: LazyLock<Solution> = LazyLock::new(|| nestling::read_solution(&fixture!("solution-v1.json")).unwrap());
static CATALOGUE: LazyLock<Catalogue> =
    LazyLock::new(|| nestling::read_catalogue(&fixture!("pricing/catalogue-v1.json")).unwrap());

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let file = InputFile::new("input", bytes);
    match TARGET.as_str() {
        "documents" => documents(&file),
        "workshop" => workshop_documents(&file),
        "solutions" => {
            _ = nestling::import_solution(&PLATES.0, &file).map(|(found, _)| nestling::check(&PLATES.0, &found))
        }
        "gcode" => program(&String::from_utf8_lossy(bytes)),
        "workbook" => job(InputFile::new("input", workbooks::around(bytes))),
        _ => job(file),
    }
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

fn program(text: &str) {
    let (job, solution) = &*PLATES;
    for machine in &*MACHINES {
        _ = nestling::check_program(job, solution, 0, machine, text);
    }
}

/// Each that is read is also put to use.
fn workshop_documents(file: &InputFile) {
    let (job, solution) = &*PLATES;
    if let Ok(machine) = nestling::read_machine(file) {
        let mut options = ExportOptions::new(ExportFormat::Gcode);
        options.machine = Some(machine);
        _ = nestling::write_solution(job, solution, &options);
    }
    if let Ok(preset) = nestling::read_preset(file) {
        for mut options in [ExportFormat::Svg, ExportFormat::Dxf].map(ExportOptions::new) {
            options.preset = Some(preset.clone());
            _ = nestling::write_solution(job, solution, &options);
        }
    }
    if let Ok(shop) = nestling::read_shop(file) {
        let written = InputFile::new("written", nestling::write_shop_json(&shop));
        assert!(nestling::read_shop(&written).as_ref() == Ok(&shop), "the shop changed on its way through JSON");
        let mut job = Job::new(Vec::new(), job.parts.clone());
        (job.parts[0].material, job.parts[0].thickness) = (Some("Oak".into()), Some(4.0));
        _ = (shop.supply(&mut job), shop.rack_picture());
    }
    if let Ok(plan) = nestling::read_lay_plan(file) {
        _ = nestling::write_lay_plan(&plan, &LayExportOptions::new(LayFormat::Pdf));
    }
}
