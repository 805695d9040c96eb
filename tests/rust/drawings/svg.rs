//! What is particular to SVG.

use std::f64::consts::PI;

use nestling::{DrawingUnit, Role};

use super::{assert_parts, draw, is_close, notices, page, read_with};
use crate::common::assert_says;

#[test]
fn the_unit_is_stated_assumed_or_given() {
    let illustrator = "<!-- Generator: Adobe Illustrator 27.0 -->";
    let cases = [
        ("", "width='10cm' viewBox='0 0 50 50'", 2.0, false),
        ("", "height='2in' viewBox='0,0,10,20'", 2.54, false),
        ("", "width='200mm' height='100mm' viewBox='0 0 50 50'", 2.0, false),
        ("", "width='72pt' height='72pt' viewBox='0 0 1 1'", 25.4, false),
        ("", "width='192' height='192' viewBox='0 0 96 96'", 25.4 / 48.0, true),
        ("", "width='100%' height='100%' viewBox='0 0 96 96'", 25.4 / 96.0, true),
        ("", "width='100mm' height='100mm'", 25.4 / 96.0, true),
        (illustrator, "viewBox='0 0 96 96'", 25.4 / 72.0, true),
        (illustrator, "width='96px' height='96px' viewBox='0 0 96 96'", 25.4 / 72.0, true),
    ];
    for (before, attributes, unit, assumed) in cases {
        let text = format!("{before}<svg {attributes}><rect width='10' height='10'/></svg>");
        let reading = read_with(&text, |_| {}).unwrap();
        assert!(is_close(reading.job.parts[0].outline.bounds().size().x, 10.0 * unit), "{text}");
        assert_eq!(
            (reading.drawings[0].unit.assumed, notices(&reading).contains("assumed")),
            (assumed, assumed),
            "{text}"
        );
        let given = read_with(&text, |settings| settings.drawing_units = Some(DrawingUnit::Centimetres)).unwrap();
        assert_parts(&given, &[(10_000.0, 0, 1)]);
        assert_eq!(notices(&given), "");
    }
}

#[test]
fn fill_rules_decide_holes() {
    let filled =
        |rule: &str, data: &str| draw(&format!("<path stroke='none' fill='red' fill-rule='{rule}' d='{data}'/>"));
    let nested = "M0 0h30v30h-30z M10 10h10v10h-10z";
    assert_parts(&filled("evenodd", nested), &[(800.0, 1, 1)]);
    assert_parts(&filled("nonzero", nested), &[(900.0, 0, 1)]);
    assert_parts(&filled("nonzero", "M0 10h30v10h-30z M10 0h10v30h-10z"), &[(500.0, 0, 1)]);
    assert_parts(&filled("nonzero", "M0 0h30v30"), &[(450.0, 0, 1)]);
}

#[test]
fn the_cascade_hides_what_a_browser_hides() {
    let reading = draw(
        "<style><![CDATA[ .off, g.old > * { display: none } #kept { display: inline } .never { display: none !important } ]]></style>
         <rect class='a off' width='1' height='1'/><rect id='kept' class='off' x='10' width='2' height='2'/>
         <rect class='never' style='display:inline' x='20' width='3' height='3'/>
         <g class='old'><rect x='30' width='4' height='4'/></g>
         <g visibility='hidden'><rect x='40' width='5' height='5'/><rect visibility='visible' x='50' width='6' height='6'/></g>
         <rect opacity='0' x='60' width='7' height='7'/><rect stroke='none' width='500' height='500'/>
         <clipPath id='clip'><rect x='70' width='8' height='8'/></clipPath>",
    );
    assert_parts(&reading, &[(36.0, 0, 1), (4.0, 0, 1)]);
    assert_says(notices(&reading), &["hidden elements (5)", "neither fill nor stroke (1)"]);
}

#[test]
fn layers_have_roles_that_the_user_can_change() {
    let layer = |name: &str, more: &str, body: &str| {
        format!("<g inkscape:groupmode='layer' inkscape:label='{name}' {more}>{body}</g>")
    };
    let text = page(
        &[
            layer(
                "Parts",
                "",
                "<rect id='lid' width='100' height='50'/><path stroke-dasharray='2 1' d='M60 10h9v9h-9z'/>",
            ),
            layer("Engraving 2", "", "<rect x='10' y='10' width='10' height='10'/>"),
            layer("Old", "display='none'", "<rect x='200' width='20' height='20'/>"),
        ]
        .concat(),
    );
    let reading = read_with(&text, |_| {}).unwrap();
    assert_parts(&reading, &[(5000.0, 0, 1)]);
    assert_eq!((reading.job.parts[0].id.as_str(), reading.job.parts[0].drawing.marks.len()), ("lid", 2));
    assert_says(notices(&reading), &["hidden, and so ignored: layer \"Old\"", "dashed"]);
    let roles = ["engraving 2", "Old", "Typo"].map(|name| (name.to_owned(), Role::Cut));
    let changed = read_with(&text, |settings| settings.layers = roles.into()).unwrap();
    assert_parts(&changed, &[(4900.0, 1, 1), (400.0, 0, 1)]);
    assert_says(notices(&changed), &["no drawing has a layer or colour \"Typo\""]);
    assert_parts(&draw(&layer("Text", "", "<rect width='5' height='5'/>")), &[(25.0, 0, 1)]);
}

#[test]
fn arcs_stay_arcs() {
    for data in [
        "M0 10a10 10 0 1 0 0 -0.001z",
        "M0 0a1 1 0 0 0 20 0a1 1 0 0 0 -20 0",
        "M10 0A10 10 0 1 1 0 -10A10 10 0 0 1 10 0",
    ] {
        let reading = draw(&format!("<path transform='matrix(.866025 .5 .5 -.866025 9 9)' d='{data}'/>"));
        assert_parts(&reading, &[(100.0 * PI, 0, 1)]);
        assert!(reading.job.parts[0].drawing.contours[0].path.is_none(), "{data}");
    }
}

#[test]
fn nested_viewports_and_switches_are_followed() {
    let body = "<switch><foreignObject/><svg width='40' height='20' viewBox='0 0 2 2' preserveAspectRatio='none'>
        <rect width='50%' height='1'/></svg><rect x='90' width='9' height='9'/></switch>";
    assert_parts(&draw(body), &[(200.0, 0, 1)]);
}

#[test]
fn faults_are_named_and_spare_the_rest() {
    let reading = draw(
        "<g id='loop'><rect width='9' height='9'/><use href='#loop' x='20'/></g><use href='other.svg#a'/><use href='#gone'/>
         <path d='M50 0h5v5h-5z M70 0 oops'/><rect x='1e10' width='5' height='5'/><rect width='wide' height='5'/>
         <rect transform='twist(3)' width='5' height='5'/>",
    );
    assert_parts(&reading, &[(81.0, 0, 1), (25.0, 0, 1)]);
    assert_says(
        notices(&reading),
        &[
            "contain themselves",
            "not fetched",
            "missing",
            "has an error",
            "2 times: a line has a coordinate",
            "transform",
        ],
    );
    assert_says(read_with(&page("<rect width='9' height='9'/>")[..190], |_| {}).unwrap_err(), &["truncated"]);
    assert_says(read_with(&page("<g></a>"), |_| {}).unwrap_err(), &["line 2", "damaged"]);
}

#[test]
fn expansion_is_bounded() {
    let clones =
        (1..40).map(|level| format!("<g id='g{level}'>{}</g>", format!("<use href='#g{}'/>", level - 1).repeat(2)));
    let entity = format!("<!DOCTYPE svg [<!ENTITY a '{}'>]>{}", "x".repeat(100_000), page(&"&a;".repeat(10_000)));
    let texts = [
        page(&format!("<g id='g0'/>{}", clones.collect::<String>())),
        page(&("<g>".repeat(50_000) + &"</g>".repeat(50_000))),
        entity,
    ];
    for text in texts {
        assert_says(read_with(&text, |_| {}).unwrap_err(), &["limit"]);
    }
    let modest = format!("<!DOCTYPE svg [<!ENTITY side '9'>]>{}", page("<rect width='&side;' height='&side;'/>"));
    assert_parts(&read_with(&modest, |_| {}).unwrap(), &[(81.0, 0, 1)]);
}
