//! The files that a solution is written to.

mod command;
mod cutting;
mod etching;
mod every_file;
mod marks;
mod names;
mod order;
mod papers;
pub mod pdf;
mod presets;
mod round_trip;
mod tabs;
mod true_size;

use nestling::{Export, ExportFormat, ExportOptions, InputFile, Job, Solution};

fn export(job: &Job, solution: &Solution, format: ExportFormat, adjust: impl FnOnce(&mut ExportOptions)) -> Export {
    let mut options = ExportOptions::new(format);
    adjust(&mut options);
    nestling::write_solution(job, solution, &options).unwrap()
}

fn written(job: &Job, solution: &Solution, format: ExportFormat) -> String {
    export(job, solution, format, |_| {}).files.remove(0).text
}

/// Two layouts in centimetres: one on an offcut with a hole and a zone, and one that is cut twice.
fn example() -> (Job, Solution) {
    let solution = nestling::read_solution(&InputFile::new("nest", crate::common::SOLUTION)).unwrap();
    (crate::common::read(crate::common::JOB).unwrap().job, solution)
}

/// The groups of one DXF entity, the first being its type.
struct Entity(Vec<(u16, String)>);

impl Entity {
    fn kind(&self) -> &str {
        &self.0[0].1
    }

    fn text(&self, code: u16) -> &str {
        self.0.iter().find(|group| group.0 == code).map_or("", |group| &group.1)
    }

    fn numbers(&self, code: u16) -> Vec<f64> {
        self.0.iter().filter(|group| group.0 == code).map(|group| group.1.parse().unwrap()).collect()
    }
}

fn entities(dxf: &str) -> Vec<Entity> {
    let lines: Vec<_> = dxf.lines().collect();
    let groups: Vec<(u16, String)> =
        lines.chunks(2).map(|pair| (pair[0].trim().parse().unwrap(), pair[1].into())).collect();
    let records = groups.chunk_by(|_, next| next.0 != 0).map(|groups| Entity(groups.to_vec()));
    let section = records.skip_while(|record| record.text(2) != "ENTITIES").skip(1);
    section.take_while(|record| record.kind() != "ENDSEC").collect()
}
