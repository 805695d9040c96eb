//! What the drawer meant reaches the part: tabs, perforations, grains, hatches, points and artwork.

use std::fs;

use nestling::{InputFile, JobSettings, NoticeCode, Part, Reading, Role, Rotations};

use super::{assert_parts, draw, is_close, largest_first, page, read_with};
use crate::common::fixture;

fn open(name: &str, change: impl FnOnce(&mut JobSettings)) -> Reading {
    let mut settings = JobSettings::default();
    change(&mut settings);
    let bytes = fs::read(fixture(&format!("drawings/{name}"))).unwrap();
    nestling::read(&[InputFile::new("drawing", bytes)], &settings).unwrap()
}

fn only_part(name: &str) -> Part {
    let [part] = open(name, |_| {}).job.parts.try_into().unwrap();
    part
}

fn marked_length(part: &Part, cut: bool) -> f64 {
    part.drawing.marks.iter().filter(|mark| mark.cut == cut).map(|mark| mark.path.length()).sum()
}

#[test]
fn tabs_stay_uncut_unless_they_are_joined() {
    let tabs = |reading: Reading| {
        Vec::from_iter(largest_first(&reading).iter().map(|part| part.drawing.contours[0].tabs.len()))
    };
    assert_eq!(tabs(open("habits/holding-tabs.svg", |_| {})), [4, 3]);
    let joined = open("habits/holding-tabs.svg", |settings| {
        settings.answers.insert(nestling::QuestionKind::Gaps, "join".into());
    });
    assert_eq!(tabs(joined), [0, 0]);
    assert_eq!(tabs(draw("<path d='M20.1 0H50V30H20.1 M19.9 30H0V0H19.9'/>")), [2]);
}

#[test]
fn a_perforation_is_cut_as_its_dashes_and_divides_nothing() {
    let cuts_red = |settings: &mut JobSettings| settings.layers = [("#ff0000".into(), Role::Cut)].into();
    let ticket = &open("habits/ticket-with-perforation.svg", cuts_red).job.parts[0];
    assert!(ticket.drawing.marks.len() == 10 && is_close(marked_length(ticket, true), 40.0));
    let across =
        page("<path stroke='red' d='M0 0H90V60 M90 60H0V0'/><path stroke='red' stroke-dasharray='3' d='M30 0V60'/>");
    let reading = read_with(&across, cuts_red).unwrap();
    assert_parts(&reading, &[(5400.0, 0, 1)]);
    assert!(is_close(marked_length(&reading.job.parts[0], true), 30.0));
}

#[test]
fn a_grain_line_sets_the_rotations_and_is_not_cut() {
    let band = only_part("habits/svg-grain-line.svg");
    assert_eq!((&band.rotations, marked_length(&band, true)), (&Rotations::Listed(vec![90.0, 270.0]), 0.0));
    let napped = open("habits/svg-grain-line.svg", |settings| settings.nap = Some(true));
    assert!(napped.drawings[0].has_grain && napped.job.parts[0].rotations == Rotations::Listed(vec![90.0]));
}

#[test]
fn hatches_and_points_move_with_their_part() {
    let tag = only_part("habits/tag-with-hatched-arrow.dxf");
    assert!(tag.drawing.marks[0].filled && is_close(marked_length(&tag, false), 188.3));
    assert_eq!(only_part("habits/plate-with-drill-points.dxf").drawing.points.len(), 4);
}

#[test]
fn filled_digits_and_wide_lines_are_engraved() {
    let plate = open("reports/door-plate-filled-digits.svg", |_| {});
    assert_parts(&plate, &[(7200.0, 0, 1)]);
    assert!(plate.job.stock.is_empty() && plate.questions.is_empty());
    assert_eq!(plate.job.parts[0].drawing.marks.iter().filter(|mark| mark.filled).count(), 6);
    let lined = only_part("reports/hairline-cut-wide-engraving.svg");
    assert!(lined.holes.len() == 1 && lined.drawing.marks.len() == 2);
    assert!(lined.drawing.marks.iter().all(|mark| !mark.cut && is_close(mark.width.unwrap(), 1.5)));
}

#[test]
fn groups_move_as_one_on_request() {
    assert_eq!(open("reports/grouped-pieces.svg", |_| {}).job.parts.len(), 4);
    let kept = open("reports/grouped-pieces.svg", |settings| settings.keep_groups = Some(true));
    let found: Vec<_> = kept.job.parts.iter().map(|part| (part.name(), part.islands.len())).collect();
    assert_eq!(found, [("pear", 1), ("letter-i", 1)]);
}

#[test]
fn each_piece_of_a_group_is_an_offcut_of_its_own() {
    let name = "reports/grouped-pieces.svg";
    let stock = InputFile::new("offcuts", fs::read(fixture(&format!("drawings/{name}"))).unwrap());
    let reading = open(name, |settings| (settings.keep_groups, settings.stock) = (Some(true), Some(stock)));
    assert_eq!(reading.job.stock.len(), 4);
}

#[test]
fn a_part_is_named_after_its_label() {
    let reading =
        draw("<rect width='90' height='50'/><text x='9' y='30' font-size='9'>Lid</text><circle cx='200' r='9'/>");
    let names: Vec<_> = reading.job.parts.iter().map(|part| (&*part.id, part.name())).collect();
    assert_eq!(names, [("order-1", "Lid"), ("order-2", "order-2")]);
}

#[test]
fn lines_that_overshoot_their_corners_close() {
    let reading = draw("<path d='M-1 0H101 M100 -2V51 M102 50H-1 M0 51V-1'/><circle cx='20' cy='20' r='5'/>");
    assert_parts(&reading, &[(5000.0 - 25.0 * std::f64::consts::PI, 1, 1)]);
    assert_eq!((reading.job.parts[0].outline.0.len(), reading.questions.len()), (4, 0));
}

#[test]
fn bend_lines_from_edge_to_edge_swallow_no_holes() {
    let cross = "<path d='M30 0H130V30H160V110H130V140H30V110H0V30H30Z'/><circle cx='80' cy='70' r='5'/>";
    let reading = draw(&format!("{cross}<path stroke='blue' d='M30 26H130 M134 30V110 M130 114H30 M26 110V30'/>"));
    assert_parts(&reading, &[(18_800.0 - 25.0 * std::f64::consts::PI, 1, 1)]);
}

#[test]
fn a_scale_bar_is_left_out() {
    let reading =
        draw("<circle cx='200' cy='90' r='50'/><rect width='99' height='99'/><text x='9' y='30'>Test square</text>");
    assert_parts(&reading, &[(2500.0 * std::f64::consts::PI, 0, 1)]);
    assert!(reading.notices.iter().any(|notice| notice.code == NoticeCode::FrameLeftOut));
}

#[test]
fn a_word_alone_makes_no_pattern_and_no_scale_bar() {
    let collar = draw("<g id='collar'><circle r='50'/><circle r='40'/></g>");
    let scaled = draw("<g id='Scale 1:1'><rect width='40' height='20'/></g><circle cx='99' r='9'/>");
    assert_eq!((collar.job.parts[0].holes.len(), scaled.job.parts.len()), (1, 2));
    assert!(collar.questions.is_empty() && scaled.questions.is_empty());
}
