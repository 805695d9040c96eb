//! Makes one job of several files.

use std::collections::BTreeMap;

use crate::model::{Ids, Job, Notice, NoticeCode, Stock, Units, figure};

/// Each job comes with the name of its file. The result is in millimetres, as `convert` would write it.
pub fn merge(jobs: Vec<(&str, Job)>, keeps_stock: bool, notices: &mut Vec<Notice>) -> Job {
    let mut part_ids = Ids::reserving(jobs.iter().flat_map(|(_, job)| &job.parts).map(|part| part.id.clone()));
    let mut stock_ids = Ids::reserving(jobs.iter().flat_map(|(_, job)| &job.stock).map(|stock| stock.id.clone()));
    let mut whole = Job::default();
    for (file, job) in jobs {
        let mut notice = |code: NoticeCode, message: String| notices.push(code.notice(message).in_file(file));
        if job.units != Units::Millimetres {
            notice(
                NoticeCode::UnitsConverted,
                format!("converted from {} to mm, the units of a job made of several files.", job.units.symbol()),
            );
        }
        let mut job = job.in_units(Units::Millimetres);
        let has_rules = !whole.parts.is_empty() && !job.parts.is_empty();
        for (name, ours, theirs) in [("gap", &mut whole.gap, job.gap), ("margin", &mut whole.margin, job.margin)] {
            if has_rules && *ours != theirs {
                notice(
                    NoticeCode::SpacingDiffers,
                    format!("the files differ in their {name}; the larger is {} mm.", figure(ours.max(theirs))),
                );
            }
            // A negative one is kept, so that validation refuses it.
            *ours = if ours.min(theirs) < 0.0 { ours.min(theirs) } else { ours.max(theirs) };
        }
        if let Some((first, other)) = whole.goal.zip(job.goal).filter(|(first, other)| first != other) {
            notice(
                NoticeCode::GoalDiffers,
                format!("its goal {:?} gives way to the earlier {:?}.", other.name(), first.name()),
            );
        }
        (whole.goal, whole.name) = (whole.goal.or(job.goal), whole.name.or(job.name));

        let (mut new_parts, mut new_stock) = (BTreeMap::new(), BTreeMap::new());
        for mut part in job.parts {
            let id = part_ids.claim(&part.id);
            if id != part.id {
                notice(
                    NoticeCode::IdChanged,
                    format!("part {:?} is renamed {id:?}, since an earlier file has that id.", part.id),
                );
                new_parts.insert(std::mem::replace(&mut part.id, id.clone()), id);
            }
            whole.parts.push(part);
        }
        let earlier = whole.stock.len();
        for mut stock in job.stock {
            let twin = whole.stock[..earlier].iter().find(|known| is_same(known, &stock));
            let id = twin.map_or_else(|| stock_ids.claim(&stock.id), |twin| twin.id.clone());
            if keeps_stock && twin.is_some() && stock.quantity.is_some() {
                notice(
                    NoticeCode::DuplicateStock,
                    format!("stock {:?} equals that of an earlier file, and is counted once.", stock.id),
                );
            } else if keeps_stock && twin.is_none() && id != stock.id {
                notice(
                    NoticeCode::IdChanged,
                    format!("stock {:?} is renamed {id:?}, since an earlier file has that id.", stock.id),
                );
            }
            new_stock.insert(std::mem::replace(&mut stock.id, id.clone()), id);
            if twin.is_none() {
                whole.stock.push(stock);
            }
        }
        for pin in &mut job.pinned {
            for (id, new) in [(&mut pin.placement.part, &new_parts), (&mut pin.stock, &new_stock)] {
                new.get(id).into_iter().for_each(|new| id.clone_from(new));
            }
        }
        whole.pinned.append(&mut job.pinned);
    }
    whole
}

/// Equal rolls are one roll, whatever their ids; equal sheets under different ids are different stock.
fn is_same(one: &Stock, other: &Stock) -> bool {
    if one.is_roll() { one.shape == other.shape && one.zones == other.zones } else { one == other }
}
