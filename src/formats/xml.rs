//! Parses XML, once a scan that builds nothing has found it within the limits.

use roxmltree::{Document, ParsingOptions};

use crate::model::{Error, limits};

const SIMPLIFY: &str = "Save it again as a plain file, or split it.";

/// XML allows nothing before its declaration, but a blank line there harms nobody, so it is left out of the document.
/// The inner error is a fault of syntax, which each format words for its own users.
pub fn parse(text: &str) -> Result<Result<Document<'_>, roxmltree::Error>, Error> {
    let added = measure_entities(text)?;
    measure_tags(text.as_bytes(), added)?;
    // Comments and text are nodes too.
    let options = ParsingOptions { allow_dtd: true, nodes_limit: limits::XML_NODES as u32, ..Default::default() };
    Ok(Document::parse_with_options(text.trim_start(), options))
}

/// Gives a bound on the elements and attributes that entities add.
fn measure_entities(text: &str) -> Result<usize, Error> {
    let (mut count, mut longest, mut most_markup, mut is_nested) = (0, 0, 0, false);
    if !text.contains("<!ENTITY") {
        return Ok(0);
    }
    for rest in text.split("<!ENTITY").skip(1) {
        let Some(rest) = rest.find(['"', '\'']).map(|start| &rest[start..]) else { continue };
        let value = rest[1..].split_once(&rest[..1]).map_or(text, |(value, _)| value);
        count += 1;
        limits::require(count, limits::XML_ENTITIES, "XML entities", SIMPLIFY)?;
        (longest, is_nested) = (longest.max(value.len()), is_nested || value.contains('&'));
        most_markup = most_markup.max(value.matches(['<', '=']).count());
        // The value has no end, so it stands for the whole text already.
        if value.len() == text.len() {
            is_nested = true;
            break;
        }
    }
    let is_built_in =
        |rest: &&str| ["#", "amp;", "lt;", "gt;", "quot;", "apos;"].iter().any(|name| rest.starts_with(name));
    let uses = text.split('&').skip(1).filter(|rest| !is_built_in(rest)).count();
    // The parser allows 255 references within one, but any number of uses of that.
    let uses = uses.saturating_mul(if is_nested { 256 } else { 1 });
    limits::require(uses.saturating_mul(longest), limits::XML_ENTITY_BYTES, "bytes that XML entities add", SIMPLIFY)?;
    Ok(uses * most_markup)
}

/// Refuses a large file in an old encoding before decoding it takes as much memory again.
pub fn measure_undecoded(bytes: &[u8]) -> Result<(), Error> {
    const LEAST_BYTES: usize = 16 << 20;
    // UTF-16 has a zero after the bracket.
    let is_xml = || matches!(bytes.trim_ascii_start(), [b'<', 1..=255, ..]);
    let is_wanted = (LEAST_BYTES..=limits::FILE_BYTES).contains(&bytes.len()) && is_xml();
    if is_wanted && str::from_utf8(bytes).is_err() { measure_tags(bytes, 0) } else { Ok(()) }
}

fn measure_tags(text: &[u8], added: usize) -> Result<(), Error> {
    let (mut elements, mut nodes, mut attributes) = (added, 0, 0);
    // For each open element, the namespaces that it and those around it declare.
    let mut open: Vec<usize> = Vec::new();
    let mut rest = text;
    while let Some(start) = rest.iter().position(|byte| *byte == b'<') {
        nodes += usize::from(start > 0);
        rest = &rest[start + 1..];
        let past = |end: &str| {
            let is_end = |length: &usize| rest[length - 1] == b'>' && rest[..*length].ends_with(end.as_bytes());
            (1..rest.len()).find(is_end).unwrap_or(rest.len())
        };
        let (mut own, mut namespaces, mut depth) = (0, 0, 0);
        let length = match rest {
            [b'!', b'-', b'-', ..] => past("-->"),
            [b'!', b'[', ..] => past("]]>"),
            [b'?', ..] => past("?>"),
            [b'!', ..] => 0,
            [b'/', ..] => {
                open.pop();
                rest = &rest[past(">")..];
                continue;
            }
            _ => {
                let tag = StartTag::at(rest);
                (own, namespaces, depth) = (tag.attributes, tag.namespaces + open.last().unwrap_or(&0), open.len() + 1);
                open.extend((!rest[..tag.length].ends_with(b"/>")).then_some(namespaces));
                elements += 1;
                tag.length
            }
        };
        (nodes, attributes) = (nodes + 1, attributes + own);
        let line = || text[..text.len() - rest.len()].iter().filter(|byte| **byte == b'\n').count() + 1;
        limits::require(elements, limits::ELEMENTS, "elements", SIMPLIFY)
            .and_then(|()| limits::require(nodes, limits::XML_NODES, "elements, texts and comments", SIMPLIFY))
            .and_then(|()| limits::require(attributes, limits::XML_ATTRIBUTES, "attributes", SIMPLIFY))
            .and_then(|()| limits::require(own, limits::ELEMENT_ATTRIBUTES, "attributes of one element", SIMPLIFY))
            .and_then(|()| limits::require(namespaces, limits::XML_NAMESPACES, "namespaces in force", SIMPLIFY))
            .and_then(|()| require_depth(depth))
            .map_err(|error| error.at(format!("line {}", line())))?;
        rest = &rest[length..];
    }
    Ok(())
}

pub fn require_depth(depth: usize) -> Result<(), Error> {
    limits::require(
        depth,
        limits::XML_DEPTH,
        "levels of nested elements",
        "Ungroup them, and check that each is closed.",
    )
}

/// A start tag, from its name to its `>`.
struct StartTag {
    length: usize,
    attributes: usize,
    namespaces: usize,
}

impl StartTag {
    fn at(bytes: &[u8]) -> Self {
        let mut tag = Self { length: 0, attributes: 0, namespaces: 0 };
        while let Some(&byte) = bytes.get(tag.length).filter(|byte| **byte != b'<') {
            tag.length += 1;
            match byte {
                b'>' => break,
                b'=' => tag.attributes += 1,
                b'x' => tag.namespaces += usize::from(bytes[tag.length..].starts_with(b"mlns")),
                b'"' | b'\'' => {
                    let end = bytes[tag.length..].iter().position(|other| *other == byte);
                    tag.length = end.map_or(bytes.len(), |end| tag.length + end + 1);
                }
                _ => {}
            }
        }
        tag
    }
}
