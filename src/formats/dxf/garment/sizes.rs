//! Applies the user's choice of sizes to a pattern.

use std::collections::{BTreeMap, BTreeSet};

use super::{Draft, listed};
use crate::drawing::{Drawing, DrawingSettings, SizeFound};
use crate::formats::text::quoted;
use crate::model::{Error, NoticeCode};

/// For how many garments each draft is cut. Lists the sizes in `drawing`.
pub fn choose(drafts: &[Draft], settings: &DrawingSettings, drawing: &mut Drawing) -> Result<Vec<u64>, Error> {
    let wanted: BTreeMap<String, u32> =
        settings.sizes.iter().map(|(size, count)| (size.to_uppercase(), *count)).collect();
    let (mut sizes, mut indices) = (Vec::<SizeFound>::new(), BTreeMap::new());
    let mut size_of_draft = Vec::new();
    for draft in drafts {
        size_of_draft.push(draft.facts.size.as_ref().map(|size| {
            let index = *indices.entry(size.to_uppercase()).or_insert_with_key(|key| {
                let count = if wanted.is_empty() { 1 } else { wanted.get(key).copied().unwrap_or(0) };
                sizes.push(SizeFound { name: size.clone(), pieces: 0, count });
                sizes.len() - 1
            });
            sizes[index].pieces += 1;
            index
        }));
    }
    let names = |is_listed: fn(&SizeFound) -> bool| {
        listed(sizes.iter().filter(|size| is_listed(size)).map(|size| quoted(&size.name)).collect())
    };
    let mut notice = |code: NoticeCode, message: String| drawing.notices.push(code.notice(message));
    let garments: u64 = match sizes.is_empty() {
        true => wanted.values().map(|count| u64::from(*count)).sum::<u64>().max(1),
        false => sizes.iter().map(|size| u64::from(size.count)).sum(),
    };
    let absent =
        settings.sizes.iter().filter(|(size, count)| **count > 0 && !indices.contains_key(&size.to_uppercase()));
    let (absent_count, absent) = listed(absent.map(|(size, _)| quoted(size)).collect());
    if garments == 0 {
        let remedy = format!("Choose among its sizes: {}.", names(|_| true).1);
        return Err(Error::new("the pattern has none of the chosen sizes.", remedy));
    } else if sizes.is_empty() && absent_count > 0 {
        notice(
            NoticeCode::PatternWithoutSizes,
            format!("the pattern names no size, so it is cut for all {garments} garments."),
        );
    } else if absent_count > 0 {
        notice(
            NoticeCode::SizeMissing,
            format!("chosen sizes that the pattern lacks: {absent}. It has {}.", names(|_| true).1),
        );
    }
    if wanted.is_empty() && sizes.len() > 1 {
        notice(
            NoticeCode::NoSizesChosen,
            format!("no sizes were chosen, so one garment of each is nested: {}.", names(|_| true).1),
        );
    } else if let (1.., left_out) = names(|size| size.count == 0) {
        notice(NoticeCode::SizesLeftOut, format!("sizes that were not chosen are left out: {left_out}."));
    }
    // Pieces that are the same in all sizes, such as labels, are often drawn in one alone.
    let mut sizes_of_piece = BTreeMap::<&str, BTreeSet<usize>>::new();
    for (draft, index) in drafts.iter().zip(&size_of_draft) {
        if let Some(index) = index {
            sizes_of_piece.entry(&draft.facts.name).or_default().extend(Some(*index).filter(|at| sizes[*at].count > 0));
        }
    }
    let chosen = names(|size| size.count > 0).0;
    let partial = sizes_of_piece.iter().filter(|(_, present)| present.len() < chosen);
    if let (1.., pieces) = listed(partial.map(|(name, _)| quoted(name)).collect()) {
        notice(
            NoticeCode::PieceMissingInSize,
            format!("pieces that some chosen sizes lack are cut only in the sizes that have them: {pieces}."),
        );
    }
    let counts = size_of_draft.iter().map(|index| index.map_or(garments, |index| sizes[index].count.into())).collect();
    drawing.sizes = sizes;
    Ok(counts)
}
