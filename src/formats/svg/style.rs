//! The cascade: attributes, style sheets and `style`, for the few properties that matter to cutting.

use std::cell::Cell;
use std::collections::BTreeMap;

use roxmltree::{Document, Node};
use simplecss::{AttributeOperator, DeclarationTokenizer, Element, PseudoClass, Rule, StyleSheet};
use svgtypes::{Color, NumberListParser, Paint};

use crate::model::{Anchor, Colour};

const PROPERTIES: [&str; 18] = [
    "display",
    "visibility",
    "opacity",
    "color",
    "fill",
    "fill-rule",
    "fill-opacity",
    "stroke",
    "stroke-opacity",
    "stroke-dasharray",
    "font-size",
    "font",
    "text-anchor",
    "transform",
    "transform-origin",
    "transform-box",
    "clip-path",
    "mask",
];

const STEPS_OF_A_RULE: usize = 16;
/// Matching takes stack for each part of a selector.
const LONGEST_SELECTOR: usize = 2_000;

/// Bounds the work of reading, which `use` and selectors could otherwise multiply without bound.
pub struct StepBudget(Cell<u64>);

impl StepBudget {
    pub fn new(steps: u64) -> Self {
        Self(Cell::new(steps))
    }

    fn spend_all(&self) {
        self.0.set(0);
    }

    /// Whether any is left.
    pub fn spend(&self, steps: usize) -> bool {
        self.0.set(self.0.get().saturating_sub(steps as u64));
        self.0.get() > 0
    }
}

pub struct Cascade<'a> {
    /// By rising specificity.
    rules: Vec<Rule<'a>>,
    /// The rules that need a class, under it, and the others under "". Illustrator writes thousands of classes.
    by_class: BTreeMap<String, Vec<usize>>,
}

impl<'a> Cascade<'a> {
    pub fn new(document: &'a Document, budget: &StepBudget) -> Self {
        let sheets = document.descendants().filter(|node| node.tag_name().name() == "style");
        let texts = sheets.flat_map(|sheet| sheet.children()).filter(Node::is_text).filter_map(|text| text.text());
        let statements = texts.flat_map(statements_of).take_while(|text| budget.spend(steps_to_parse(text)));
        let mut rules: Vec<_> = statements.flat_map(|text| StyleSheet::parse(text).rules).collect();
        rules.sort_by_key(|rule| rule.selector.specificity());
        let mut by_class: BTreeMap<String, Vec<usize>> = BTreeMap::new();
        for (index, rule) in rules.iter().enumerate() {
            // simplecss shows a selector's parts only as text.
            let selector = rule.selector.to_string();
            if selector.len() > LONGEST_SELECTOR {
                budget.spend_all();
            }
            let class = selector.rsplit_once("[class~='").and_then(|(_, rest)| rest.strip_suffix("']"));
            by_class
                .entry(class.filter(|class| !class.contains('\'')).unwrap_or_default().into())
                .or_default()
                .push(index);
        }
        Self { rules, by_class }
    }

    pub fn declared(&self, node: Node<'a, 'a>, budget: &StepBudget) -> Declared<'a> {
        let mut declared = Declared::default();
        for attribute in node.attributes().filter(|attribute| attribute.namespace().is_none()) {
            declared.set(attribute.name(), attribute.value(), false);
        }
        let classes = node.attribute("class").unwrap_or_default().split_ascii_whitespace().chain([""]);
        let rules = classes.filter_map(|class| self.by_class.get(class)).flatten().copied();
        let mut rules: Vec<usize> = rules.take_while(|_| budget.spend(STEPS_OF_A_RULE)).collect();
        rules.sort_unstable();
        let rules = rules.into_iter().map(|rule| &self.rules[rule]);
        let matching = rules.filter(|rule| budget.spend(0) && rule.selector.matches(&SelectorTarget { node, budget }));
        let inline = node.attribute("style").filter(|style| budget.spend(steps_to_parse(style)));
        let inline = DeclarationTokenizer::from(inline.unwrap_or_default());
        for declaration in matching.flat_map(|rule| rule.declarations.iter().copied()).chain(inline) {
            budget.spend(STEPS_OF_A_RULE + declaration.value.len());
            declared.set(declaration.name, declaration.value, declaration.important);
        }
        declared
    }
}

/// Cuts a sheet after each outermost block, since simplecss goes back to the start of its text at every declaration.
fn statements_of(mut rest: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        let (bytes, mut end, mut depth) = (rest.as_bytes(), 0, 0_usize);
        while let Some(&byte) = bytes.get(end) {
            end += 1;
            match byte {
                b'/' if bytes.get(end) == Some(&b'*') => {
                    end = rest[end + 1..].find("*/").map_or(rest.len(), |length| end + length + 3);
                }
                b'"' | b'\'' => end = rest[end..].find(char::from(byte)).map_or(end, |length| end + length + 1),
                b'{' => depth += 1,
                b'}' if depth <= 1 => break,
                b'}' => depth -= 1,
                _ => {}
            }
        }
        let statement;
        (statement, rest) = rest.split_at(end);
        (end > 0).then_some(statement)
    })
}

/// simplecss reads the text again for each declaration, which matters only past the number of CSS's properties, and
/// copies the declarations for each selector.
fn steps_to_parse(text: &str) -> usize {
    let count = |text: &str, sign| text.bytes().filter(|byte| *byte == sign).count();
    let (selectors, block) = text.split_once('{').unwrap_or(("", text));
    let declarations = count(block, b':');
    let rereading = declarations.saturating_sub(300).saturating_mul(text.len());
    let copies = if selectors.is_empty() { 0 } else { count(selectors, b',') + 1 };
    // The block of an at-rule is passed over.
    match selectors.trim_start().starts_with('@') && !selectors.contains(';') {
        true => 0,
        false => rereading.saturating_add(copies.saturating_mul(declarations.saturating_add(8).saturating_mul(40))),
    }
}

/// The winning value of each property on one element, and whether it is important.
#[derive(Default)]
pub struct Declared<'a>([Option<(&'a str, bool)>; PROPERTIES.len()]);

impl<'a> Declared<'a> {
    fn set(&mut self, name: &str, value: &'a str, is_important: bool) {
        if let Some(index) = PROPERTIES.iter().position(|known| known.eq_ignore_ascii_case(name))
            && (is_important || !self.0[index].is_some_and(|old| old.1))
        {
            self.0[index] = Some((value.trim(), is_important));
        }
    }

    pub fn get(&self, name: &str) -> Option<&'a str> {
        let (value, _) = self.0[PROPERTIES.iter().position(|known| *known == name)?]?;
        Some(value).filter(|value| !matches!(*value, "" | "inherit"))
    }

    pub fn is(&self, name: &str, value: &str) -> bool {
        self.get(name).is_some_and(|own| own.eq_ignore_ascii_case(value))
    }

    pub fn is_zero(&self, name: &str) -> Option<bool> {
        self.get(name).map(|value| value.trim_end_matches('%').parse() == Ok(0.0))
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum PaintKind {
    None,
    Current,
    /// Of a gradient or a pattern there is no colour.
    Some(Option<Colour>),
}

/// The properties that an element's children inherit.
#[derive(Clone, Copy, Debug)]
pub struct ComputedStyle {
    /// Fill, then stroke.
    paints: [PaintKind; 2],
    are_transparent: [bool; 2],
    colour: Colour,
    pub even_odd: bool,
    pub dashed: bool,
    pub visible: bool,
    pub anchor: Anchor,
}

impl ComputedStyle {
    pub const INITIAL: Self = Self {
        paints: [PaintKind::Some(Some(Colour([0; 3]))), PaintKind::None],
        are_transparent: [false; 2],
        colour: Colour([0; 3]),
        even_odd: false,
        dashed: false,
        visible: true,
        anchor: Anchor::Start,
    };

    pub fn apply(&mut self, declared: &Declared) {
        let opaque = |colour: Color| Colour([colour.red, colour.green, colour.blue]);
        for (index, (paint, opacity)) in
            [("fill", "fill-opacity"), ("stroke", "stroke-opacity")].into_iter().enumerate()
        {
            self.are_transparent[index] = declared.is_zero(opacity).unwrap_or(self.are_transparent[index]);
            self.paints[index] = match declared.get(paint).map(Paint::from_str) {
                None | Some(Ok(Paint::Inherit)) => continue,
                _ if declared.is(paint, "none") => PaintKind::None,
                Some(Ok(Paint::Color(colour))) if colour.alpha == 0 => PaintKind::None,
                Some(Ok(Paint::Color(colour))) => PaintKind::Some(Some(opaque(colour))),
                Some(Ok(Paint::CurrentColor)) => PaintKind::Current,
                Some(_) => PaintKind::Some(None),
            };
        }
        self.colour = declared.get("color").and_then(|colour| colour.parse().ok()).map_or(self.colour, opaque);
        self.even_odd = declared.get("fill-rule").map_or(self.even_odd, |_| declared.is("fill-rule", "evenodd"));
        self.visible = declared.get("visibility").map_or(self.visible, |_| declared.is("visibility", "visible"));
        if let Some(dashes) = declared.get("stroke-dasharray") {
            // Dashes with gaps of no length are a whole line.
            let lengths: Vec<f64> = NumberListParser::from(dashes.replace(char::is_alphabetic, "").as_str())
                .map_while(Result::ok)
                .collect();
            self.dashed = lengths.iter().chain(&lengths).skip(1).step_by(2).any(|gap| *gap > 0.0);
        }
        self.anchor = match declared.get("text-anchor") {
            Some("middle") => Anchor::Middle,
            Some("end") => Anchor::End,
            Some(_) => Anchor::Start,
            None => self.anchor,
        };
    }

    /// The colours of fill and stroke, each absent if it is not painted.
    pub fn colours(&self) -> [Option<Option<Colour>>; 2] {
        [0, 1].map(|index| match self.paints[index] {
            _ if self.are_transparent[index] => None,
            PaintKind::None => None,
            PaintKind::Current => Some(Some(self.colour)),
            PaintKind::Some(colour) => Some(colour),
        })
    }
}

struct SelectorTarget<'a, 'b> {
    node: Node<'a, 'a>,
    budget: &'b StepBudget,
}

impl Element for SelectorTarget<'_, '_> {
    fn parent_element(&self) -> Option<Self> {
        self.node.parent_element().filter(|_| self.budget.spend(4)).map(|node| Self { node, ..*self })
    }

    fn prev_sibling_element(&self) -> Option<Self> {
        self.node.prev_sibling_element().filter(|_| self.budget.spend(4)).map(|node| Self { node, ..*self })
    }

    fn has_local_name(&self, name: &str) -> bool {
        self.node.tag_name().name() == name
    }

    fn attribute_matches(&self, name: &str, operator: AttributeOperator) -> bool {
        self.node.attribute(name).is_some_and(|value| operator.matches(value))
    }

    fn pseudo_class_matches(&self, class: PseudoClass) -> bool {
        class == PseudoClass::FirstChild && self.node.prev_sibling_element().is_none()
    }
}
