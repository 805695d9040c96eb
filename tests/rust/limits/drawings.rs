//! The limits of SVG, of other XML, and of DXF.

use super::{assert_past, dxf, numbered, svg};
use crate::common::{assert_says, read};

const SQUARE: &str = "<rect width='9' height='9'/>";
const CIRCLE: &str = "0=CIRCLE 10=0 20=0 40=1 ";

fn doubled(original: &str, levels: usize) -> String {
    let level = |level| format!("<g id='g{}'>{}</g>", level + 1, format!("<use href='#g{level}'/>").repeat(2));
    svg(&format!("<defs><g id='g0'>{original}</g>{}</defs><use href='#g{levels}'/>", numbered(levels, level)))
}

#[test]
fn elements_and_attributes() {
    assert_past(svg(&"<g/>".repeat(2_000_000)), "elements", "2000000");
    assert_past(format!("<nesting>{}</nesting>", "<a/>".repeat(2_000_000)), "elements", "2000000");
    assert_past(svg(&"<!----> ".repeat(2_500_001)), "comments", "5000000");
    let element = |count| format!("<g{}/>", numbered(count, |index| format!(" a{index}='>'")));
    assert!(read(svg(&(element(1_000) + SQUARE))).is_ok());
    assert_past(svg(&element(1_001)), "attributes of one element", "1000");
    assert_past(svg(&format!("<g{}/>", " a=''".repeat(1_000)).repeat(10_000)), "attributes", "10000000");
    let spaces = numbered(125, |index| format!(" xmlns:a{index}='b'"));
    assert!(read(svg(&(format!("<g{spaces}></g>").repeat(2) + SQUARE))).is_ok());
    assert_past(svg(&format!("<g{spaces}><g{spaces}/></g>")), "namespaces", "250");
}

#[test]
fn nesting_of_groups_and_clones() {
    let nested = |depth| svg(&format!("{}{SQUARE}{}", "<g>".repeat(depth), "</g>".repeat(depth)));
    assert!(read(nested(198)).is_ok());
    assert_past(nested(199), "levels", "200");
    let chain = numbered(200, |index| format!("<use id='u{index}' href='#u{}'/>", index + 1));
    assert_past(svg(&chain), "levels", "200");
    let tags = "<g>".repeat(300);
    assert!(read(svg(&format!("<!--{tags}--><desc><![CDATA[{tags}]]></desc><?note {tags}?>{SQUARE}"))).is_ok());
}

#[test]
fn what_clones_draw() {
    assert_past(doubled("", 40), "elements, clones included", "2000000");
    assert_past(doubled(&"<!---->".repeat(1_000), 13), "comments", "5000000");
    assert_past(doubled(&format!("<path d='M0 0h{}'/>", "1 ".repeat(1_000)), 13), "points", "5000000");
    assert_past(svg(&format!("<path d='M0 0h{}'/>", "1 ".repeat(5_000_001))), "points", "5000000");
    let uses = numbered(20, |index| format!("<use href='#g{index}'/>"));
    assert_past(svg(&numbered(20, |index| format!("<g id='g{index}'>{uses}</g>"))), "elements", "2000000");
}

#[test]
fn xml_entities() {
    let with = |entities: &str, body: &str| format!("<!DOCTYPE svg [{entities}]>{}", svg(body));
    let entity = |value: &str| format!("<!ENTITY a '{value}'>");
    assert_past(with(&entity("").repeat(10_001), SQUARE), "XML entities", "10000");
    assert_past(with(&entity(&"x".repeat(100_000)), &"&a;".repeat(641)), "bytes", "64000000");
    assert_past(with(&entity(&"<g/>".repeat(100)), &"&a;".repeat(20_000)), "elements", "2000000");
    assert_past(with(&entity("&a;"), "&a;"), "contain themselves", "10 levels");
}

#[test]
fn style_rules() {
    let styled = |sheet: String, body: &str| svg(&format!("<style>{sheet}</style>{body}{SQUARE}"));
    let texts = [
        styled("a{fill:red}".repeat(4_000), &"<g/>".repeat(4_000)),
        styled(format!("{}a{{{}}}", "a,".repeat(30_000), "fill:red;".repeat(250)), ""),
        styled(format!("{}g{{fill:red}}", "g+".repeat(50_000)), &"<g/>".repeat(50_000)),
        svg(&format!("<rect width='9' height='9' style='{}'/>", "fill:red;".repeat(50_000))),
    ];
    for text in texts {
        assert_past(text, "style rules", "200000000");
    }
    // As Illustrator writes them, with the last rule deciding.
    let classes = numbered(30_000, |index| format!(".st{index}{{fill:none;stroke:#000;/* }} */font:'}}'}}\n"));
    let reading = read(styled(classes + ".off{display:none}", "<circle class='off' cx='50' r='5'/>")).unwrap();
    assert_eq!(reading.job.parts.len(), 1);
}

#[test]
fn coordinates_and_curves() {
    assert_past(svg("<rect width='6e8' height='9'/>"), "coordinates", "500 km");
    let reading = read(svg(&format!("{SQUARE}<rect x='20' width='6e8' height='9'/>"))).unwrap();
    assert_says(&reading.notices[0], &["limit of 500 km", "left out"]);
    assert_past(svg(&"<path d='M0 0C4e8 0 0 4e8 9 9z'/>".repeat(4_000)), "points that its curves need", "5000000");
}

#[test]
fn tangled_lines() {
    let lines = |data: String| svg(&format!("<path fill='none' stroke='red' d='{data}'/>"));
    assert_past(lines(numbered(2_100, |index| format!("M{index} 0h3000"))), "T-junctions", "2000000");
    assert_past(lines(numbered(501, |index| format!("M{index} 0v500M0 {index}h500"))), "crossings", "200000");
    let discs = numbered(2_600, |index| format!("<circle cx='{index}' r='5000'/>"));
    assert_past(svg(&discs), "outlines that lie on one another", "300000000");
    let rings = numbered(18_000, |index| format!("<circle r='{}'/>", index + 1));
    assert_past(svg(&rings), "outlines that lie on one another", "300000000");
    let hatching = numbered(15_001, |index| format!("M{index} 0l15000 15000"));
    assert_past(lines(format!("M0 0h15000M15000 15000h15000{hatching}")), "near misses", "100000000");
}

#[test]
fn columns_of_a_spreadsheet() {
    let (headings, cells) = (numbered(300, |index| format!(",tag{index}")), ",x".repeat(300));
    assert_past(format!("Name,Length,Width{headings}\nlid,90,60{cells}\n"), "columns", "256");
}

#[test]
fn tags_of_a_row() {
    let (headings, cells) = (numbered(101, |index| format!(",tag{index}")), ",x".repeat(101));
    let refusal = read(format!("Name,Length,Width{headings}\nlid,90,60{cells}\n")).unwrap_err();
    assert_says(refusal, &["row 2", "tags", "limit of 100"]);
}

#[test]
fn entities_and_points_of_dxf() {
    assert_past(dxf("", &"0=RAY ".repeat(2_000_000)), "entities", "2000000");
    assert_past(dxf("", &format!("0=LWPOLYLINE {}", "10=0 20=0 ".repeat(3_000_001))), "points", "3000000");
    for head in ["0=SPLINE 71=32", "0=HATCH 92=0 72=4 94=32"] {
        assert_past(dxf("", &format!("{head} {}", "10=0 20=0 ".repeat(375_001))), "points", "3000000");
    }
}

#[test]
fn blocks() {
    let block = |name: usize, body: &str| format!("0=BLOCK 2=b{name} {body}0=ENDBLK ");
    let insert = |name: usize| format!("0=INSERT 2=b{name} 10=0 20=0 ");
    let chain = |depth: usize| {
        dxf(&(block(0, CIRCLE) + &numbered(depth - 1, |name| block(name + 1, &insert(name)))), &insert(depth - 1))
    };
    assert!(read(chain(64)).is_ok());
    assert_past(chain(65), "nested", "64");
    assert_past(dxf(&block(0, &insert(0)), &insert(0)), "contains itself", "64");
    assert_past(dxf(&block(0, CIRCLE), &(insert(0) + "70=30000 71=30000 44=3 45=3 ")), "blocks placed", "3000000");
}

#[test]
fn dashes_of_perforations() {
    let perforated = |lines| {
        let line = |index| format!("<path d='M1 {}h1000' stroke-dasharray='.2'/>", index + 1);
        let body = format!("<g fill='none' stroke='red'><rect width='1002' height='99'/>{}</g>", numbered(lines, line));
        let mut settings = nestling::JobSettings::default();
        settings.layers.insert("#ff0000".into(), nestling::Role::Cut);
        nestling::read(&[nestling::InputFile::new("a.svg", svg(&body))], &settings)
    };
    assert_eq!(perforated(1).unwrap().job.parts[0].drawing.marks.len(), 2500);
    assert_says(perforated(41).unwrap_err(), &["dashes in perforations", "limit of 100000"]);
}
