//! Goes through an SVG's elements as a renderer would, and notes what they draw.

use std::collections::BTreeMap;
use std::rc::Rc;

use roxmltree::{Document, Node, NodeId};
use svgtypes::TransformOrigin;

use super::document::SvgDocument;
use super::shapes::paths_of;
use super::size_limits::{href_of, require_within_limits};
use super::style::{Cascade, ComputedStyle, Declared, StepBudget};
use super::viewport::{LengthContext, fitted, parse_length, parse_transform, root_viewport};
use crate::drawing::{Appearance, AppearanceId, EntityId, Fill, Label, Skipped, Stroke};
use crate::geometry::{Affine, Point, SegmentKind};
use crate::model::{Colour, Error, NoticeCode, Style, Text, limits};

const INKSCAPE: &str = "http://www.inkscape.org/namespaces/inkscape";
/// A step is about the work of reading one byte; the file's own size is added.
const MOST_STEPS: u64 = 200_000_000;
const STEPS_OF_AN_ELEMENT: usize = 50;
const SHAPES: [&str; 7] = ["path", "rect", "circle", "ellipse", "line", "polyline", "polygon"];

/// What an element inherits.
#[derive(Clone)]
struct Inherited {
    /// The position of its transform in the document.
    transform: usize,
    lengths: LengthContext,
    style: ComputedStyle,
    layer: Option<Rc<str>>,
    /// On a layer that is switched off.
    hidden: bool,
    name: Option<Rc<str>>,
}

struct TreeWalk<'a> {
    parsed: SvgDocument,
    /// Shapes with neither fill nor stroke.
    unpainted: Vec<(Stroke, usize)>,
    cascade: Cascade<'a>,
    ids: BTreeMap<&'a str, Node<'a, 'a>>,
    has_inkscape_layers: bool,
    line_ends: Vec<usize>,
    blank_lines: u32,
    /// The elements that are being drawn, from the root on.
    open: Vec<NodeId>,
    budget: StepBudget,
    shapes: u32,
}

pub fn walk<'a>(document: &'a Document<'a>, blank_lines: u32) -> Result<SvgDocument, Error> {
    let (viewport, text, root) = (root_viewport(document), document.input_text(), document.root_element());
    let (lengths, style) = (viewport.lengths, ComputedStyle::INITIAL);
    let budget = StepBudget::new(MOST_STEPS + 8 * text.len() as u64);
    let mut walk = TreeWalk {
        parsed: SvgDocument::new(viewport),
        unpainted: Vec::new(),
        cascade: Cascade::new(document, &budget),
        ids: document.descendants().rev().filter_map(|node| Some((node.attribute("id")?, node))).collect(),
        has_inkscape_layers: document.descendants().any(is_inkscape_layer),
        line_ends: text.match_indices('\n').map(|(at, _)| at).collect(),
        blank_lines,
        open: Vec::new(),
        budget,
        shapes: 0,
    };
    require_within_limits(root, &walk.ids, &|node| walk.line(node))?;
    walk.visit(root, &Inherited { transform: 0, lengths, style, layer: None, hidden: false, name: None }, None)?;
    // Once the budget is spent, styles and texts are incomplete.
    walk.spend(0, root)?;

    let TreeWalk { mut parsed, unpainted, .. } = walk;
    let SvgDocument { drawing, strokes, .. } = &mut parsed;
    if strokes.iter().all(|(stroke, _)| drawing.appearances[stroke.appearance.0].hidden) && !unpainted.is_empty() {
        let message = "no shape has a fill or a stroke, so these invisible shapes are read.";
        drawing.notices.push(NoticeCode::InvisibleShapesRead.notice(message));
        strokes.extend(unpainted);
    } else {
        for (stroke, _) in unpainted {
            drawing.skip(Skipped::Other("shapes with neither fill nor stroke".into()), stroke.entity.line);
        }
    }
    Ok(parsed)
}

/// The steps that it takes to read, without its children.
fn size_of_node(node: Node) -> usize {
    STEPS_OF_AN_ELEMENT + node.attributes().map(|attribute| 8 + attribute.value().len()).sum::<usize>()
}

fn is_inkscape_layer(node: Node) -> bool {
    node.attribute((INKSCAPE, "groupmode")) == Some("layer")
}

/// What a person called an element. Illustrator writes other letters than those of an id as in `_x5F_`.
fn label_of(node: Node) -> Option<String> {
    if let Some(label) = node.attribute((INKSCAPE, "label")).or(node.attribute("data-name")) {
        return Some(label.into());
    }
    let mut pieces = node.attribute("id")?.split("_x");
    let first = pieces.next().unwrap_or_default().to_owned();
    Some(pieces.fold(first, |name, piece| {
        let escape = piece.split_once('_').and_then(|(code, rest)| {
            Some((char::from_u32(u32::from_str_radix(code, 16).ok().filter(|_| matches!(code.len(), 2 | 4))?)?, rest))
        });
        name + &escape.map_or_else(|| format!("_x{piece}"), |(letter, rest)| format!("{letter}{rest}"))
    }))
}

/// Such as `path1234` or `Layer_1`.
fn is_generated_name(name: &str) -> bool {
    let stem = name.trim_end_matches(|letter: char| !letter.is_alphabetic()).to_ascii_lowercase();
    let stems = ["", "g", "use", "svg", "layer", "group", "symbol", "vector", "shape", "text", "xmlid", "cut"];
    SHAPES.contains(&stem.as_str()) || stems.contains(&stem.as_str())
}

impl<'a> TreeWalk<'a> {
    fn line(&self, node: Node) -> u32 {
        self.line_ends.partition_point(|end| *end < node.range().start) as u32 + 1 + self.blank_lines
    }

    fn skip(&mut self, what: &str, node: Node) {
        self.parsed.drawing.skip(Skipped::Other(what.into()), self.line(node));
    }

    fn spend(&self, steps: usize, node: Node) -> Result<(), Error> {
        if self.budget.spend(steps) {
            return Ok(());
        }
        let error = limits::past(
            MOST_STEPS as usize,
            "steps to apply its style rules and clones",
            "Save it as plain SVG, or split it.",
        );
        Err(error.at(format!("line {}", self.line(node))))
    }

    /// `referrer` is the `use` element that refers to this one.
    fn visit(&mut self, node: Node<'a, 'a>, outer: &Inherited, referrer: Option<Node>) -> Result<(), Error> {
        self.spend(size_of_node(node), node)?;
        let tag = node.tag_name().name();
        let is_ours = node.tag_name().namespace().is_none_or(|space| space.contains("/2000/svg"));
        let draws =
            matches!(tag, "svg" | "g" | "a" | "switch" | "use" | "text" | "image" | "flowRoot" | "foreignObject");
        if !is_ours || !(draws || SHAPES.contains(&tag) || tag == "symbol" && referrer.is_some()) {
            return Ok(());
        }
        let Some(mut state) = self.enter(node, outer) else { return Ok(()) };
        self.open.push(node.id());
        match tag {
            "use" => self.follow(node, state)?,
            "text" => self.text(node, &state),
            "image" => self.parsed.drawing.skip(Skipped::Image, self.line(node)),
            "flowRoot" | "foreignObject" => self.skip("flowed text and embedded pages", node),
            _ if SHAPES.contains(&tag) => self.shape(node, &state),
            _ => {
                if tag == "symbol" || tag == "svg" && self.open.len() > 1 {
                    let LengthContext { viewport, .. } = state.lengths;
                    let side =
                        |name| referrer.into_iter().chain([node]).find_map(|node| state.lengths.length(node, name));
                    let size = Point::new(side("width").unwrap_or(viewport.x), side("height").unwrap_or(viewport.y));
                    let (fit, inner) = fitted(node, size);
                    let shift = Affine::translation(state.lengths.point(node, "x", "y"));
                    state.transform = self.parsed.add_transform(fit.then(&shift), state.transform);
                    state.lengths.viewport = inner;
                }
                let is_choice = |child: &Node| {
                    tag != "switch"
                        || !child.has_attribute("requiredExtensions")
                            && !matches!(child.tag_name().name(), "foreignObject" | "title" | "desc")
                };
                let children = node.children().filter(Node::is_element).filter(is_choice);
                for child in children.take(if tag == "switch" { 1 } else { usize::MAX }) {
                    self.visit(child, &state, None)?;
                }
            }
        }
        self.open.pop();
        Ok(())
    }

    /// The element's state, unless it draws nothing.
    fn enter(&mut self, node: Node<'a, 'a>, outer: &Inherited) -> Option<Inherited> {
        let declared = self.cascade.declared(node, &self.budget);
        let mut state = outer.clone();
        state.style.apply(&declared);
        let font_size = declared.get("font-size").and_then(parse_length).or_else(|| {
            let words = declared.get("font")?.split([' ', '/']);
            words.filter(|word| word.ends_with(char::is_alphabetic)).find_map(parse_length)
        });
        if let Some(size) = font_size {
            state.lengths.font_size = outer.lengths.resolve(size, outer.lengths.font_size).abs();
        }
        let label = label_of(node).filter(|label| label.len() <= limits::ID_CHARACTERS);
        let is_top_group = node.tag_name().name() == "g" && outer.layer.is_none();
        let is_layer = label.is_some() && if self.has_inkscape_layers { is_inkscape_layer(node) } else { is_top_group };
        let is_off = declared.is("display", "none") || declared.is_zero("opacity") == Some(true);
        if is_layer {
            state.layer = label.as_deref().map(Rc::from);
            state.hidden |= is_off || !std::mem::replace(&mut state.style.visible, true);
        } else if is_off && node.tag_name().name() != "symbol" {
            self.skip("hidden elements", node);
            return None;
        }
        if let Some(name) =
            label.filter(|name| !is_generated_name(name) && !is_inkscape_layer(node) && !self.open.is_empty())
        {
            state.name = Some(name.into());
        }
        if !state.hidden
            && ["clip-path", "mask"].iter().any(|name| declared.get(name).is_some_and(|value| value != "none"))
        {
            self.skip("clips and masks, so that what they trim is read whole", node);
        }
        let Some(transform) = transform_of(&declared, &state.lengths) else {
            self.skip("elements whose transform cannot be read", node);
            return None;
        };
        state.transform = self.parsed.add_transform(transform, outer.transform);
        Some(state)
    }

    fn follow(&mut self, node: Node<'a, 'a>, mut state: Inherited) -> Result<(), Error> {
        match href_of(node).strip_prefix('#').map(|id| self.ids.get(id).copied()) {
            None => self.skip("clones from other files, which are not fetched", node),
            Some(None) => self.skip("clones whose original is missing", node),
            Some(Some(target)) if self.open.contains(&target.id()) => self.skip("clones that contain themselves", node),
            Some(Some(target)) => {
                let shift = Affine::translation(state.lengths.point(node, "x", "y"));
                state.transform = self.parsed.add_transform(shift, state.transform);
                // A group is no layer where a clone shows it.
                state.layer = state.layer.or_else(|| Some("".into()));
                return self.visit(target, &state, Some(node));
            }
        }
        Ok(())
    }

    fn appearance(&mut self, state: &Inherited, colour: Option<Colour>, dashed: bool) -> AppearanceId {
        let layer = state.layer.as_deref().filter(|layer| !layer.is_empty()).map(String::from);
        self.parsed.drawing.appearance(Appearance {
            style: Style { layer, colour },
            role: None,
            hidden: state.hidden,
            dashed,
        })
    }

    fn shape(&mut self, node: Node, state: &Inherited) {
        if !state.style.visible {
            return self.skip("hidden elements", node);
        }
        let (paths, is_faulty) = paths_of(node, &state.lengths);
        if is_faulty {
            self.skip("the rest of paths whose data has an error", node);
        }
        let [fill, stroke] = state.style.colours();
        // A single straight line has nothing to fill, so it is meant as a line even without a stroke.
        let has_area =
            paths.iter().any(|path| path.0.len() > 1 || path.0.iter().any(|only| only.kind != SegmentKind::Line));
        let appearance = self.appearance(state, stroke.or(fill).flatten(), stroke.is_some() && state.style.dashed);
        self.shapes += 1;
        let rule = Fill { even_odd: state.style.even_odd, outlined: stroke.is_some() };
        let entity = EntityId { number: self.shapes, line: self.line(node) };
        let strokes = if fill.or(stroke).is_some() { &mut self.parsed.strokes } else { &mut self.unpainted };
        for path in paths {
            let fill = (fill.is_some() && has_area).then_some(rule);
            strokes.push((
                Stroke { name: state.name.clone(), fill, ..Stroke::new(path, appearance, entity) },
                state.transform,
            ));
        }
    }

    /// Each span that sets its own place is a text of its own.
    fn text(&mut self, node: Node<'a, 'a>, state: &Inherited) {
        let mut runs = Vec::new();
        self.spans(node, state, 0, &mut runs);
        for (position, own, words) in runs {
            let text = words.split_whitespace().collect::<Vec<_>>().join(" ");
            if text.is_empty() {
                continue;
            }
            let [fill, stroke] = own.style.colours();
            let appearance = self.appearance(state, fill.or(stroke).flatten(), false);
            // Text stands upright where y points down.
            let upright = Affine::scaling(1.0, -1.0).then(&Affine::translation(position));
            let transform = self.parsed.add_transform(upright, state.transform);
            let height = own.lengths.font_size * Text::CAPITAL_SHARE;
            let text = Text { text, anchor: own.style.anchor, height, ..Text::default() };
            self.parsed.labels.push((Label { text, appearance, line: self.line(node) }, transform));
        }
    }

    fn spans(
        &mut self,
        node: Node<'a, 'a>,
        state: &Inherited,
        depth: usize,
        runs: &mut Vec<(Point, Inherited, String)>,
    ) {
        if !state.style.visible {
            return self.skip("hidden elements", node);
        }
        let first = |name| {
            let word = node.attribute(name)?.split([' ', ',']).find(|word| !word.is_empty())?;
            let whole = if name == "x" { state.lengths.viewport.x } else { state.lengths.viewport.y };
            Some(state.lengths.resolve(parse_length(word)?, whole))
        };
        let last = runs.last().map_or(Point::default(), |run| run.0);
        if depth == 0 || first("x").or(first("y")).is_some() {
            let shift = Point::new(first("dx").unwrap_or(0.0), first("dy").unwrap_or(0.0));
            runs.push((
                Point::new(first("x").unwrap_or(last.x), first("y").unwrap_or(last.y)) + shift,
                state.clone(),
                String::new(),
            ));
        }
        for child in node.children() {
            if !self.budget.spend(size_of_node(child) + child.text().map_or(0, str::len)) {
                return;
            }
            if let Some((run, words)) = runs.last_mut().zip(child.text()).filter(|_| child.is_text()) {
                run.2.push_str(words);
            } else if child.tag_name().name() == "textPath" {
                self.skip("text along a path, which is not outlines", child);
            } else if matches!(child.tag_name().name(), "tspan" | "a")
                && let Some(inner) = self.enter(child, state)
            {
                self.spans(child, &inner, depth + 1, runs);
            }
        }
    }
}

fn transform_of(declared: &Declared, lengths: &LengthContext) -> Option<Affine> {
    let Some(text) = declared.get("transform") else { return Some(Affine::IDENTITY) };
    let transform = parse_transform(text)?;
    let Some(origin) = declared.get("transform-origin") else { return Some(transform) };
    let is_of_viewport = declared.get("transform-box").is_none_or(|reference| reference == "view-box");
    let TransformOrigin { x_offset, y_offset, .. } = origin.parse().ok().filter(|_| is_of_viewport)?;
    let origin =
        Point::new(lengths.resolve(x_offset, lengths.viewport.x), lengths.resolve(y_offset, lengths.viewport.y));
    Some(Affine::translation(-origin).then(&transform).then(&Affine::translation(origin)))
}
