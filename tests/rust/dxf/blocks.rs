//! Blocks: placing, inheritance and limits.

use std::f64::consts::PI;

use nestling::Role;

use super::*;

#[test]
fn nested_blocks_may_be_stretched_turned_and_mirrored() {
    let blocks = "0=BLOCK 2=Disc 10=7 20=7 0=CIRCLE 10=7 20=7 40=50 0=ENDBLK \
                  0=BLOCK 2=Outer 0=INSERT 2=DISC 41=2 50=90 0=ENDBLK";
    let part = only_part(read(drawing("", blocks, "0=INSERT 2=outer 41=-3")));
    assert_area(&part, PI * 15_000.0);
    assert_size(&part, 300.0, 200.0);
    assert_eq!(part.id, "Disc");
}

#[test]
fn an_array_is_spaced_along_the_turned_but_unscaled_axes() {
    let blocks = "0=BLOCK 2=Hole 0=CIRCLE 10=0 20=0 40=1 0=ENDBLK";
    let plate = "0=LWPOLYLINE 70=1 10=0 20=0 10=20 20=0 10=20 20=30 10=0 20=30";
    let array = "0=INSERT 2=Hole 10=15 20=5 41=2 42=2 50=90 70=3 71=2 44=10 45=10";
    assert_area(&only_part(read(drawing("", blocks, &format!("{plate} {array}")))), 600.0 - 24.0 * PI);
}

#[test]
fn layer_zero_and_colours_are_inherited() {
    let tables = "0=LAYER 2=Plates 62=5 0=LAYER 2=Holes 62=30";
    let holes = "0=CIRCLE 62=0 10=2 20=2 40=0.5 0=CIRCLE 8=HOLES 10=5 20=5 40=1 0=CIRCLE 420=66051 10=8 20=8 40=1.5";
    let blocks = format!("0=BLOCK 2=A {SQUARE} {holes} 0=ENDBLK 0=BLOCK 2=B 0=INSERT 2=A 62=0 0=ENDBLK");
    let reading = read(drawing(tables, &blocks, "0=INSERT 2=B 8=Plates 62=3"));
    let layers = reading.drawings[0].layers.iter();
    let mut found: Vec<_> =
        layers.map(|found| [&found.layer, &found.colour].map(|name| name.clone().unwrap()).join(" ")).collect();
    found.sort();
    assert_eq!(found, ["Holes #ff7f00", "Plates #0000ff", "Plates #00ff00", "Plates #010203"]);
}

#[test]
fn a_frozen_layer_hides_a_whole_block_but_one_that_is_off_only_what_is_on_it() {
    let blocks = format!("0=BLOCK 2=A {SQUARE} 8=Shown 0=CIRCLE 10=5 20=5 40=1 0=ENDBLK");
    for (state, kinds) in [("70=1", 1), ("62=-7", 2), ("290=0", 2)] {
        let entities = format!("{SQUARE} 0=INSERT 2=A 8=Old 10=50");
        let file = drawing(&format!("0=LAYER 2=Old {state}"), &blocks, &entities);
        let reading = read(&file);
        assert_notice(&reading, "Old");
        assert_eq!(reading.job.parts.len(), kinds);
        assert!(reading.job.parts.iter().all(|part| part.holes.is_empty()));
        let mut settings = JobSettings::default();
        settings.layers.insert("Old".into(), Role::Cut);
        assert!(read_with(&file, &settings).unwrap().job.parts.iter().any(|part| part.holes.len() == 1));
    }
}

#[test]
fn attributes_show_but_their_definitions_do_not() {
    let blocks = format!("0=BLOCK 2=A {SQUARE} 0=ATTDEF 10=2 20=2 40=1 1=form 0=ENDBLK");
    let entities = "0=INSERT 2=A 66=1 10=50 0=ATTRIB 10=52 20=2 40=1 1=P-7 0=ATTRIB 70=1 10=52 20=2 1=secret 0=SEQEND";
    let texts = only_part(read(drawing("", &blocks, entities))).drawing.texts;
    assert_eq!(texts.iter().map(|text| text.text.as_str()).collect::<Vec<_>>(), ["P-7"]);
}

#[test]
fn endless_or_huge_expansion_is_refused() {
    let chain = |levels: u32, copies: usize| {
        let block =
            |level| format!("0=BLOCK 2=B{level} {} 0=ENDBLK ", format!("0=INSERT 2=B{} ", level + 1).repeat(copies));
        (0..levels).map(block).collect::<String>() + &format!("0=BLOCK 2=B{levels} {SQUARE} 0=ENDBLK")
    };
    assert_area(&only_part(read(drawing("", &chain(63, 1), "0=INSERT 2=B0"))), 100.0);
    for (blocks, array, words) in [
        (chain(5000, 1), "", "is nested"),
        (chain(60, 2), "", "lines and arcs"),
        (chain(0, 1), "70=32767 71=32767 44=20 45=20", "lines and arcs"),
        ("0=BLOCK 2=B0 0=ENDBLK".into(), "70=2e9 71=2e9 44=1 45=1", "lines and arcs"),
        ("0=BLOCK 2=B0 0=INSERT 2=B1 0=ENDBLK 0=BLOCK 2=B1 0=INSERT 2=B0 0=ENDBLK".into(), "", "contains itself"),
    ] {
        let message = refusal(drawing("", &blocks, &format!("0=INSERT 2=B0 {array}")));
        assert!(message.contains("limit") && message.contains(words) && message.contains("line "), "{message}");
    }
}
