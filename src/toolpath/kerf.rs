//! Kerf compensation: outlines move out by half the width of the cut, and holes in.

use crate::geometry::arc_polygon::offset::{OffsetDirection, parallel_offset};
use crate::geometry::{Path, Point};
use crate::model::{Error, Notice, NoticeCode, Part, Style, Units, figure};

/// Curves become arcs within this many millimetres before they are moved by a kerf.
const KERF_FIT: f64 = 0.002;

/// The paths that cut a part's holes and then its outline, in its own coordinates. `kerf` is in the job's `units`.
pub fn contour_paths(
    part: &Part,
    kerf: f64,
    units: Units,
    notices: &mut Vec<Notice>,
) -> Result<Vec<(Path, Style)>, Error> {
    let mut contours: Vec<_> = part.cut_contours().collect();
    contours.rotate_left(1);
    if kerf == 0.0 {
        return Ok(contours);
    }
    let (place, mut paths, mut vanished, mut missed) =
        (format!("part {:?}", part.id), Vec::new(), Vec::new(), Vec::new());
    for (index, (path, style)) in contours.into_iter().enumerate() {
        let ring = path.to_ring(KERF_FIT / units.millimetres());
        let centre = ring.bounds().centre();
        let direction = if index < part.holes.len() { OffsetDirection::Inward } else { OffsetDirection::Outward };
        let offset = parallel_offset(&ring, direction, kerf / 2.0).ok_or_else(|| {
            let cause = format!("no true path was found half a kerf from the contour around {}.", spot(centre));
            Error::new(cause, "Export without a kerf, and let the cutter's software apply it.").at(&place)
        })?;
        if offset.rings.is_empty() {
            vanished.push(centre);
            paths.push((path, style));
        } else {
            missed.extend(offset.missed);
            paths.extend(offset.rings.iter().map(|ring| (Path::from(ring), style.clone())));
        }
    }
    let mut report = |code: NoticeCode, spots: &[Point], what: &str, outcome: &str| {
        let more = if spots.len() > 1 { format!(" (and {} more)", spots.len() - 1) } else { String::new() };
        let message = spots.first().map(|first| format!("{what} {}{more} {outcome}", spot(*first)));
        notices.extend(message.map(|message| code.notice(message).at(&place)));
    };
    let outcome = "would vanish, being no wider than the kerf. It is cut as drawn, and comes out too large.";
    report(NoticeCode::HoleNarrowerThanKerf, &vanished, "the hole at", outcome);
    let outcome = "is narrower than the kerf, so the path passes it by.";
    report(NoticeCode::SlotNarrowerThanKerf, &missed, "a slot or corner near", outcome);
    Ok(paths)
}

fn spot(point: Point) -> String {
    format!("({}, {})", figure(point.x), figure(point.y))
}
