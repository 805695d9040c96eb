//! Goes through an SVG's elements as a renderer would, and notes what they draw.

use std::collections::BTreeMap;
use std::rc::Rc;

use roxmltree::{Document, Node, NodeId};
use svgtypes::TransformOrigin;

use super::extent::admit;
use super::figures::paths_of;
use super::style::{Allowance, Cascade, Declared, Look};
use super::viewport::{Measures, fitted, page, parse_length, parse_transform};
use crate::drawing::{Drawing, DrawingSettings, Fill, Label, Pen, PenId, Stroke, Unread};
use crate::geometry::{Affine, Point};
use crate::model::{Colour, Error, NoticeCode, Style, Text, limits};

const INKSCAPE: &str = "http://www.inkscape.org/namespaces/inkscape";
const XLINK: &str = "http://www.w3.org/1999/xlink";
/// A step is about the work of reading one byte; the file's own size is added.
const MOST_STEPS: u64 = 200_000_000;
const STEPS_OF_AN_ELEMENT: usize = 50;
const SHAPES: [&str; 7] = ["path", "rect", "circle", "ellipse", "line", "polyline", "polygon"];

/// What an element inherits.
#[derive(Clone)]
struct State {
    map: Affine,
    measures: Measures,
    look: Look,
    layer: Option<Rc<str>>,
    /// On a layer that is switched off.
    hidden: bool,
    name: Option<Rc<str>>,
}

struct Walk<'a> {
    drawing: Drawing,
    /// Shapes with neither fill nor stroke.
    unpainted: Vec<Stroke>,
    cascade: Cascade<'a>,
    ids: BTreeMap<&'a str, Node<'a, 'a>>,
    has_inkscape_layers: bool,
    line_ends: Vec<usize>,
    blank_lines: u32,
    /// The elements that are being drawn, from the root on.
    open: Vec<NodeId>,
    allowance: Allowance,
    shapes: u32,
}

pub fn drawing_of<'a>(
    document: &'a Document<'a>,
    blank_lines: u32,
    settings: &DrawingSettings,
) -> Result<Drawing, Error> {
    let (page, text) = (page(document, settings), document.input_text());
    let allowance = Allowance::new(MOST_STEPS + 8 * text.len() as u64);
    let mut walk = Walk {
        drawing: Drawing::default(),
        unpainted: Vec::new(),
        cascade: Cascade::new(document, &allowance),
        ids: document.descendants().rev().filter_map(|node| Some((node.attribute("id")?, node))).collect(),
        has_inkscape_layers: document.descendants().any(is_inkscape_layer),
        line_ends: text.match_indices('\n').map(|(at, _)| at).collect(),
        blank_lines,
        open: Vec::new(),
        allowance,
        shapes: 0,
    };
    admit(document.root_element(), &walk.ids).map_err(|(error, node)| error.at(format!("line {}", walk.line(node))))?;
    walk.drawing.unit = page.unit;
    let notice = |name| {
        NoticeCode::PageSizeUnreadable
            .notice(format!("the drawing's {name} cannot be read, and is passed over."))
            .with_remedy("Check the sizes.")
    };
    walk.drawing.notices.extend(page.faults.into_iter().map(notice));
    let state =
        State { map: page.map, measures: page.measures, look: Look::INITIAL, layer: None, hidden: false, name: None };
    walk.visit(document.root_element(), &state, None)?;
    // Once the allowance is spent, styles and texts are incomplete.
    walk.spend(0, document.root_element())?;

    let Walk { mut drawing, unpainted, .. } = walk;
    if drawing.loose.strokes.iter().all(|stroke| drawing.pens[stroke.pen.0].hidden) && !unpainted.is_empty() {
        drawing.notices.push(
            NoticeCode::InvisibleShapesRead
                .notice("no shape has a fill or a stroke, so these invisible shapes are read."),
        );
        drawing.loose.strokes.extend(unpainted);
    } else {
        unpainted
            .iter()
            .for_each(|stroke| drawing.skip(Unread::Other("shapes with neither fill nor stroke".into()), stroke.line));
    }
    Ok(drawing)
}

/// What a `use` element refers to.
pub fn address_of<'a>(node: Node<'a, 'a>) -> &'a str {
    node.attribute("href").or(node.attribute((XLINK, "href"))).unwrap_or_default().trim()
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
fn is_made_up(name: &str) -> bool {
    let stem = name.trim_end_matches(|letter: char| !letter.is_alphabetic()).to_ascii_lowercase();
    let stems = ["", "g", "use", "svg", "layer", "group", "symbol", "vector", "shape", "text", "xmlid", "cut"];
    SHAPES.contains(&stem.as_str()) || stems.contains(&stem.as_str())
}

impl<'a> Walk<'a> {
    fn line(&self, node: Node) -> u32 {
        self.line_ends.partition_point(|end| *end < node.range().start) as u32 + 1 + self.blank_lines
    }

    fn skip(&mut self, what: &str, node: Node) {
        self.drawing.skip(Unread::Other(what.into()), self.line(node));
    }

    fn spend(&self, steps: usize, node: Node) -> Result<(), Error> {
        if self.allowance.spend(steps) {
            return Ok(());
        }
        let error = limits::past(
            MOST_STEPS as usize,
            "steps to apply its style rules and clones",
            "Save it as plain SVG, or split it.",
        );
        Err(error.at(format!("line {}", self.line(node))))
    }

    /// `user` is the `use` element that refers to this one.
    fn visit(&mut self, node: Node<'a, 'a>, outer: &State, user: Option<Node>) -> Result<(), Error> {
        self.spend(size_of_node(node), node)?;
        let tag = node.tag_name().name();
        let is_ours = node.tag_name().namespace().is_none_or(|space| space.contains("/2000/svg"));
        let draws =
            matches!(tag, "svg" | "g" | "a" | "switch" | "use" | "text" | "image" | "flowRoot" | "foreignObject");
        if !is_ours || !(draws || SHAPES.contains(&tag) || tag == "symbol" && user.is_some()) {
            return Ok(());
        }
        let Some(mut state) = self.enter(node, outer) else { return Ok(()) };
        self.open.push(node.id());
        match tag {
            "use" => self.follow(node, state)?,
            "text" => self.text(node, &state),
            "image" => self.drawing.skip(Unread::Image, self.line(node)),
            "flowRoot" | "foreignObject" => self.skip("flowed text and embedded pages", node),
            _ if SHAPES.contains(&tag) => self.shape(node, &state),
            _ => {
                if tag == "symbol" || tag == "svg" && self.open.len() > 1 {
                    let Measures { viewport, .. } = state.measures;
                    let side = |name| user.into_iter().chain([node]).find_map(|node| state.measures.length(node, name));
                    let size = Point::new(side("width").unwrap_or(viewport.x), side("height").unwrap_or(viewport.y));
                    let (fit, inner) = fitted(node, size);
                    state.map = fit.then(&Affine::translation(state.measures.point(node, "x", "y"))).then(&state.map);
                    state.measures.viewport = inner;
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
    fn enter(&mut self, node: Node<'a, 'a>, outer: &State) -> Option<State> {
        let declared = self.cascade.declared(node, &self.allowance);
        let mut state = outer.clone();
        state.look.apply(&declared);
        let font_size = declared.get("font-size").and_then(parse_length).or_else(|| {
            let words = declared.get("font")?.split([' ', '/']);
            words.filter(|word| word.ends_with(char::is_alphabetic)).find_map(parse_length)
        });
        if let Some(size) = font_size {
            state.measures.font_size = outer.measures.resolve(size, outer.measures.font_size).abs();
        }
        let label = label_of(node).filter(|label| label.len() <= limits::ID_CHARACTERS);
        let is_top_group = node.tag_name().name() == "g" && outer.layer.is_none();
        let is_layer = label.is_some() && if self.has_inkscape_layers { is_inkscape_layer(node) } else { is_top_group };
        let is_off = declared.is("display", "none") || declared.is_zero("opacity") == Some(true);
        if is_layer {
            state.layer = label.as_deref().map(Rc::from);
            state.hidden |= is_off || !std::mem::replace(&mut state.look.visible, true);
        } else if is_off && node.tag_name().name() != "symbol" {
            self.skip("hidden elements", node);
            return None;
        }
        if let Some(name) = label.filter(|name| !is_made_up(name) && !is_inkscape_layer(node) && !self.open.is_empty())
        {
            state.name = Some(name.into());
        }
        if !state.hidden
            && ["clip-path", "mask"].iter().any(|name| declared.get(name).is_some_and(|value| value != "none"))
        {
            self.skip("clips and masks, so that what they trim is read whole", node);
        }
        let Some(transform) = transform_of(&declared, &state.measures) else {
            self.skip("elements whose transform cannot be read", node);
            return None;
        };
        state.map = transform.then(&outer.map);
        Some(state)
    }

    fn follow(&mut self, node: Node<'a, 'a>, mut state: State) -> Result<(), Error> {
        match address_of(node).strip_prefix('#').map(|id| self.ids.get(id).copied()) {
            None => self.skip("clones from other files, which are not fetched", node),
            Some(None) => self.skip("clones whose original is missing", node),
            Some(Some(target)) if self.open.contains(&target.id()) => self.skip("clones that contain themselves", node),
            Some(Some(target)) => {
                state.map = Affine::translation(state.measures.point(node, "x", "y")).then(&state.map);
                // A group is no layer where a clone shows it.
                state.layer = state.layer.or_else(|| Some("".into()));
                return self.visit(target, &state, Some(node));
            }
        }
        Ok(())
    }

    fn pen(&mut self, state: &State, colour: Option<Colour>, dashed: bool) -> PenId {
        let layer = state.layer.as_deref().filter(|layer| !layer.is_empty()).map(String::from);
        self.drawing.pen(Pen { style: Style { layer, colour }, role: None, hidden: state.hidden, dashed })
    }

    fn shape(&mut self, node: Node, state: &State) {
        if !state.look.visible {
            return self.skip("hidden elements", node);
        }
        let (paths, is_faulty) = paths_of(node, &state.measures);
        if is_faulty {
            self.skip("the rest of paths whose data has an error", node);
        }
        let [fill, stroke] = state.look.paints();
        // A single straight line has nothing to fill, so it is meant as a line even without a stroke.
        let has_area = paths
            .iter()
            .any(|path| path.0.len() > 1 || path.0.iter().any(|only| only.kind != crate::geometry::SegmentKind::Line));
        let pen = self.pen(state, stroke.or(fill).flatten(), stroke.is_some() && state.look.dashed);
        self.shapes += 1;
        let rule = Fill { shape: self.shapes, even_odd: state.look.even_odd, outlined: stroke.is_some() };
        let line = self.line(node);
        let strokes = if fill.or(stroke).is_some() { &mut self.drawing.loose.strokes } else { &mut self.unpainted };
        for path in paths {
            let fill = (fill.is_some() && has_area).then_some(rule);
            strokes.push(Stroke {
                name: state.name.clone(),
                fill,
                ..Stroke::new(path.transformed(&state.map), pen, line)
            });
        }
    }

    /// Each span that sets its own place is a text of its own.
    fn text(&mut self, node: Node<'a, 'a>, state: &State) {
        let mut runs = Vec::new();
        self.spans(node, state, 0, &mut runs);
        for (position, own, words) in runs {
            let text = words.split_whitespace().collect::<Vec<_>>().join(" ");
            if text.is_empty() {
                continue;
            }
            let [fill, stroke] = own.look.paints();
            let pen = self.pen(state, fill.or(stroke).flatten(), false);
            // Text stands upright where y points down.
            let upright = Affine::scaling(1.0, -1.0).then(&Affine::translation(position)).then(&state.map);
            let height = own.measures.font_size * Text::CAPITAL_SHARE;
            let text = Text { text, anchor: own.look.anchor, height, ..Text::default() }.transformed(&upright);
            self.drawing.loose.labels.push(Label { text, pen, line: self.line(node) });
        }
    }

    fn spans(&mut self, node: Node<'a, 'a>, state: &State, depth: usize, runs: &mut Vec<(Point, State, String)>) {
        if !state.look.visible {
            return self.skip("hidden elements", node);
        }
        let first = |name| {
            let word = node.attribute(name)?.split([' ', ',']).find(|word| !word.is_empty())?;
            let whole = if name == "x" { state.measures.viewport.x } else { state.measures.viewport.y };
            Some(state.measures.resolve(parse_length(word)?, whole))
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
            if !self.allowance.spend(size_of_node(child) + child.text().map_or(0, str::len)) {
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

fn transform_of(declared: &Declared, measures: &Measures) -> Option<Affine> {
    let Some(text) = declared.get("transform") else { return Some(Affine::IDENTITY) };
    let transform = parse_transform(text)?;
    let Some(origin) = declared.get("transform-origin") else { return Some(transform) };
    let is_of_viewport = declared.get("transform-box").is_none_or(|reference| reference == "view-box");
    let TransformOrigin { x_offset, y_offset, .. } = origin.parse().ok().filter(|_| is_of_viewport)?;
    let origin =
        Point::new(measures.resolve(x_offset, measures.viewport.x), measures.resolve(y_offset, measures.viewport.y));
    Some(Affine::translation(-origin).then(&transform).then(&Affine::translation(origin)))
}
