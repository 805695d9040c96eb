//! Reads files into one job, and applies the settings to it.

use super::{InputFile, JobSettings, merge};
use crate::formats::Reading;
use crate::geometry::arc_polygon::boolean;
use crate::model::{Error, Job, Notice, NoticeCode, Stock, StockShape};

pub fn read(files: &[InputFile], settings: &JobSettings) -> Result<Reading, Error> {
    let (mut jobs, mut whole) = (Vec::new(), Reading::new(Job::default(), Vec::new()));
    for file in files {
        match file.read(&settings.choices_for(&file.name)?) {
            Ok(Reading { job, notices, drawings, .. }) => {
                whole.part_files.extend(job.parts.iter().map(|_| file.name.clone()));
                jobs.push((file.name.as_str(), job));
                whole.notices.extend(notices);
                whole.drawings.extend(drawings);
            }
            Err(error) => whole.refused.push(error),
        }
    }
    if jobs.iter().all(|(_, job)| job.parts.is_empty())
        && let Some((first, others)) = whole.refused.split_first()
    {
        let remedy = others.iter().fold(first.remedy.clone(), |remedy, other| format!("{remedy} Also {other}"));
        return Err(Error { remedy, ..first.clone() });
    }
    let names = jobs.iter().map(|(name, _)| *name).collect::<Vec<_>>().join(" + ");
    whole.job = match files.len() {
        0 => return Err(Error::new("the list of files is empty.", "Give at least one.")),
        1 => jobs.remove(0).1,
        _ => merge::merge(jobs, !settings.replaces_stock(), &mut whole.notices),
    };
    settings.apply(&mut whole)?;
    for name in settings.files.keys().filter(|name| files.iter().chain(&settings.stock).all(|file| file.name != **name))
    {
        let message = format!("there is no file {name:?}, so its settings have no effect.");
        whole.notices.push(NoticeCode::UnknownFile.notice(message));
    }
    require_parts(&whole.job).and_then(|()| whole.job.validate_rules()).map_err(|error| error.in_file(names))?;
    whole.notices.extend(whole.job.stock.iter().filter_map(stray_hole_notice));
    Ok(whole)
}

fn stray_hole_notice(stock: &Stock) -> Option<Notice> {
    let StockShape::Outline { outline, holes } = &stock.shape else { return None };
    let first = *boolean::stray_holes(outline, holes).first()?;
    Some(NoticeCode::StrayStockHole.notice(format!(
        "holes[{first}] of stock {:?} lies outside its outline. Such a hole takes no parts, but the density counts it \
         as a loose piece of stock: move it or remove it.",
        stock.id
    )))
}

pub fn require_parts(job: &Job) -> Result<(), Error> {
    if job.parts.is_empty() {
        return Err(Error::new("the list of parts is empty.", "Add a part.").at("parts"));
    }
    Ok(())
}
