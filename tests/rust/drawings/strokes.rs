//! Awkward arrangements of lines.

use std::f64::consts::{PI, TAU};

use nestling::{Role, Rotations, StockShape};

use super::{assert_parts, draw, notices, page, read_with};
use crate::common::assert_says;

const PLATE: &str = "<rect width='100' height='50'/>";

fn marks(reading: &nestling::Reading) -> Vec<(f64, bool)> {
    reading.job.parts[0].drawing.marks.iter().map(|mark| (mark.path.length().round(), mark.cut)).collect()
}

#[test]
fn overlapping_and_doubled_lines_count_once() {
    let reading = draw("<path d='M0 0H70 M100 0H40 M100 0V50 M100 50.01V0.01 M100 50H0V0 M20 50H30 M5 5H5'/>");
    assert_parts(&reading, &[(5000.0, 0, 1)]);
    assert_eq!(marks(&reading), []);
    assert_says(notices(&reading), &["counts once"]);
    let arcs = "<path d='M0 20A20 20 0 0 1 40 20 M20 0A20 20 0 0 1 20 40 M20 40A20 20 0 0 1 0 20'/>";
    assert_parts(&draw(arcs), &[(400.0 * PI, 0, 1)]);
    assert_parts(&draw(&format!("{PLATE}<path stroke='red' d='M100 50V0H0V50Z'/>{PLATE}")), &[(5000.0, 0, 1)]);
    assert_parts(&draw("<path d='M0 0H100V50H0V0H100V50H0Z'/>"), &[(5000.0, 0, 1)]);
}

#[test]
fn shared_edges_belong_to_both_parts() {
    let grid = "<path d='M0 0H90 M0 40H90 M0 20H90 M0 0V40 M30 0V40 M60 0V40 M90 0V40'/>";
    assert_parts(&draw(grid), &[(600.0, 0, 6)]);
    assert_parts(
        &draw("<path d='M0 0H100 M100 0V50 M100 50H0 M0 50V0 M30 0.02V49.98'/>"),
        &[(3500.0, 0, 1), (1500.0, 0, 1)],
    );
    assert_parts(&draw(&format!("{PLATE}<path d='M100 10h20v30h-20'/>")), &[(5000.0, 0, 1), (600.0, 0, 1)]);
    assert_parts(&draw(&format!("{PLATE}<rect x='100' width='100' height='50'/>")), &[(5000.0, 0, 2)]);
    assert_parts(&draw("<path d='M0 0H10V10 M0 0V10H10 M10 10H30V30 M10 10V30H30'/>"), &[(400.0, 0, 1), (100.0, 0, 1)]);
}

#[test]
fn the_waste_between_touching_parts_is_no_part() {
    let discs = [(10, 10), (30, 10), (10, 30), (30, 30)].map(|(x, y)| format!("<circle cx='{x}' cy='{y}' r='10'/>"));
    assert_parts(&draw(&discs.concat()), &[(100.0 * PI, 0, 4)]);
}

#[test]
fn an_outline_may_change_colour_but_is_not_divided_by_another() {
    assert_parts(&draw("<path d='M0 0H100V50'/><path stroke='blue' d='M0 0V50H100'/>"), &[(5000.0, 0, 1)]);
    let reading = draw("<path d='M0 0H100V50 M0 0V50H100'/><path stroke='green' d='M30 0V50 M60 -5V55'/>");
    assert_parts(&reading, &[(5000.0, 0, 1)]);
    assert_eq!(marks(&reading), [(50.0, false), (50.0, false)]);
}

#[test]
fn slits_are_cut_and_letters_are_engraved() {
    assert_eq!(marks(&draw(&format!("{PLATE}<path d='M50 0V20'/>"))), [(20.0, true)]);
    let letters = format!("{PLATE}<path stroke='red' d='M10 40L20 10L30 40 M15 25H25 M40 10h5v5h-5z'/>");
    let reading = draw(&letters);
    assert_parts(&reading, &[(5000.0, 0, 1)]);
    assert_eq!(
        reading.drawings[0].layers.iter().map(|layer| layer.role).collect::<Vec<_>>(),
        [Role::Cut, Role::Engrave]
    );
    let cut = read_with(&page(&letters), |settings| settings.layers = [("#FF0000".into(), Role::Cut)].into()).unwrap();
    assert_parts(&cut, &[(4900.0, 2, 1)]);
    assert_parts(&draw(&format!("{PLATE}<rect x='5' y='5' width='10' height='10' stroke='red'/>")), &[(4900.0, 1, 1)]);
    let logo = draw(&format!("{PLATE}<circle cx='20' cy='20' r='5' fill='black' stroke='none'/>"));
    assert!(logo.job.parts[0].holes.is_empty() && logo.job.parts[0].drawing.marks[0].filled);
}

#[test]
fn marks_and_text_go_with_the_part_under_them() {
    let reading = draw(
        "<path d='M0 0H100V100H0Z M10 10H90V90H10Z M30 30H70V70H30Z'/><path stroke='red' d='M40 40H60 M2 2H8 M200 0H210'/>
         <text x='35' y='60' font-size='10'>inner</text><text x='300' y='60'>note</text>",
    );
    let [frame, inner] = [0, 1].map(|index| &reading.job.parts[index].drawing);
    assert_eq!((frame.marks[0].path.length(), inner.marks[0].path.length(), frame.texts.len()), (6.0, 20.0, 0));
    let text = &inner.texts[0];
    assert_eq!((text.text.as_str(), text.position.x, text.position.y, text.mirrored), ("inner", 5.0, 10.0, false));
    assert_says(notices(&reading), &["open line", "text is not outlines and lies on no part"]);
}

#[test]
fn an_open_outline_is_reported_and_its_holes_are_no_parts() {
    let open = "<path d='M0 0H100V50H0V0.4'/><circle cx='20' cy='20' r='5'/>";
    assert_says(
        read_with(&page(open), |_| {}).unwrap_err(),
        &["order.svg, line 2", "open by 0.4 mm at (0, ", "join tolerance"],
    );
    let reading = draw(&format!("{open}<rect x='200' width='10' height='10'/>"));
    assert_parts(&reading, &[(100.0, 0, 1)]);
    assert_eq!(reading.notices[0].position.unwrap()[0], 0.0);
    let joined = read_with(&page(open), |settings| settings.join_tolerance = Some(20.0)).unwrap();
    assert_parts(&joined, &[(5000.0 - 25.0 * PI, 1, 1)]);
    assert_says(notices(&draw(&format!("{PLATE}<path d='M10 10h20v20h-20v-19'/>"))), &["open by 1 mm", "no hole"]);
}

#[test]
fn segments_shorter_than_the_tolerance_join_in_any_order() {
    for jitter in [0.0, 0.004] {
        let corner = |index: u32, shift: f64| {
            let angle = TAU * f64::from(index) / 4001.0;
            format!("{} {}", 50.0 + (20.0 + shift) * angle.cos(), 50.0 + (20.0 + shift) * angle.sin())
        };
        let lines = (0..4001)
            .map(|step| step * 1237 % 4001)
            .map(|at| format!("M{}L{}", corner(at, 0.0), corner(at + 1, jitter)));
        assert_parts(&draw(&format!("<path d='{}'/>", lines.collect::<String>())), &[(400.0 * PI, 0, 1)]);
    }
}

#[test]
fn moved_and_turned_copies_are_counted_and_others_are_not() {
    let copy = |transform: &str, extra: &str| {
        format!(
            "<g transform='{transform}'><path d='M0 0H40C50 5 50 20 30 20H0Z'/><circle cx='8' cy='6' r='2'/>{extra}</g>"
        )
    };
    let three =
        ["translate(0)", "translate(100 3)", "translate(200 50) rotate(37)"].map(|place| copy(place, "")).concat();
    let count = |body: &str| draw(body).job.parts.len();
    assert_eq!(draw(&three).job.parts[0].quantity, nestling::Quantity::Count(3));
    assert_eq!(count(&(three.clone() + &copy("translate(400) scale(-1 1)", ""))), 2);
    assert_eq!(count(&(three.clone() + &copy("translate(400)", "<text x='12' y='15' font-size='5'>B</text>"))), 2);
    let upright = read_with(&page(&three), |settings| settings.rotations = Some(Rotations::Listed(vec![0.0]))).unwrap();
    assert_eq!(upright.job.parts.len(), 2);
    assert_eq!(count("<path d='M0 0h50v20h-50z M100 0h50.1v20h-50.1z'/>"), 2);
    let flanges = "<circle r='20'/><circle cx='10' r='2'/><circle cx='100' r='20'/><circle cx='106' cy='8' r='2'/>";
    assert_parts(&draw(flanges), &[(396.0 * PI, 1, 2)]);
}

#[test]
fn a_frame_around_the_parts_is_their_sheet() {
    let parts = "<path d='M10 10h50v30h-50z m5 5h5v5h-5z M100 10h60v30h-60z m5 5h5v5h-5z'/>";
    let reading = draw(&format!("<rect width='400' height='300'/>{parts}"));
    assert_parts(&reading, &[(1775.0, 1, 1), (1475.0, 1, 1)]);
    assert_eq!(reading.job.stock[0].shape, StockShape::Sheet { length: 400.0, width: 300.0 });
    assert_says(notices(&reading), &["400 x 300 mm", "sheet"]);
    let named = draw(&format!("<g id='Sheet'><rect width='400' height='300'/></g>{PLATE}"));
    assert_eq!((named.job.stock.len(), named.job.parts.len()), (1, 1));
    let backdrop = draw(&format!("<rect x='-9' y='-9' width='100%' height='100%' fill='white' stroke='none'/>{PLATE}"));
    assert_parts(&backdrop, &[(5000.0, 0, 1)]);
    assert_parts(&draw("<path d='M0 0h99v99h-99z M9 9h9v9h-9z M29 9h9v9h-9z'/>"), &[(9639.0, 2, 1)]);
}

#[test]
fn crossings_are_mended_or_refused() {
    assert_parts(&draw(&format!("{PLATE}<path d='M10 10h20v20h-20z M20 20v20h20v-20z'/>")), &[(4300.0, 1, 1)]);
    assert_parts(&draw("<path d='M0 0H101L100 -1V50H0Z'/>"), &[(5000.0, 0, 1)]);
    assert_says(
        read_with(&page("<path d='M0 0L50 50V0L0 50Z'/>"), |_| {}).unwrap_err(),
        &["crosses itself near (25, 475)"],
    );
    let overlapping = draw(&format!("{PLATE}<rect x='90' y='40' width='30' height='30'/>"));
    assert_parts(&overlapping, &[(5000.0, 0, 1), (900.0, 0, 1)]);
    assert_says(notices(&overlapping), &["overlap"]);
    let heart = draw("<path d='M50 30C50 0 0 0 0 30S50 60 50 90C50 60 100 60 100 30S50 0 50 30Z'/>");
    assert!(heart.notices.is_empty() && heart.job.parts[0].drawing.contours[0].path.as_ref().unwrap().0.len() == 4);
}
