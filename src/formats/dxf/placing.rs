//! Places entities and blocks in the drawing, with the layer, colour and line type that each inherits.

use std::collections::BTreeMap;
use std::rc::Rc;

use super::document::{Block, Document, Entity, LAYER_ZERO, Source};
use super::shape::{Dot, Insert, Shape};
use super::space::Frame;
use super::tags::Place;
use crate::drawing::{Drawing, Label, Pen, PenId, Role, Sketch, Stroke, Unread};
use crate::formats::text::quoted;
use crate::model::{Colour, Style};

/// How an entity looks once all is inherited.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Look {
    layer: usize,
    colour: Option<Colour>,
    is_dashed: bool,
}

/// What the entities of a block take from the INSERTs around them.
#[derive(Clone)]
pub struct Setting {
    pub frame: Frame,
    look: Look,
    /// Within a block on a frozen layer, all counts as being on that layer.
    is_frozen: bool,
    name: Option<Rc<str>>,
}

impl Setting {
    pub fn outermost(frame: Frame) -> Self {
        Self { frame, look: Look::default(), is_frozen: false, name: None }
    }
}

pub struct PlacedDot {
    pub dot: Dot,
    pub frame: Frame,
    pub pen: PenId,
    pub line: u32,
}

/// The entities must have passed a `Survey`.
pub struct Placer<'a> {
    pub document: &'a Document,
    pub drawing: Drawing,
    pub sketch: Sketch,
    /// Absent where points mean nothing.
    pub dots: Option<Vec<PlacedDot>>,
    /// The first line or curve that does not lie level.
    pub sloping: Option<Place>,
    role_of_layer: fn(&str) -> Option<Role>,
    pens: BTreeMap<Look, PenId>,
    layers: BTreeMap<PenId, usize>,
}

impl<'a> Placer<'a> {
    pub fn new(document: &'a Document, role_of_layer: fn(&str) -> Option<Role>) -> Self {
        Self {
            document,
            drawing: Drawing::default(),
            sketch: Sketch::default(),
            dots: None,
            sloping: None,
            role_of_layer,
            pens: BTreeMap::new(),
            layers: BTreeMap::new(),
        }
    }

    /// For a layer whose name is a number.
    pub fn layer_number(&self, pen: PenId) -> Option<u32> {
        self.document.layers[self.layers[&pen]].name.parse().ok()
    }

    pub fn skip_unplaced(&mut self, block: &Block) {
        // The others are the pictures and arrowheads of dimensions, and the like.
        if !block.entities.is_empty() && !block.name.starts_with(['*', '_']) {
            self.skip("blocks that are not placed anywhere", block.place.number());
        }
    }

    pub fn skip(&mut self, what: &str, line: u32) {
        self.drawing.skip(Unread::Other(what.into()), line);
    }

    pub fn place(&mut self, entities: &[Entity], setting: &Setting) {
        for entity in entities {
            self.place_one(entity, setting);
        }
    }

    /// The setting within an INSERT, still in the coordinates around it.
    pub fn within(&self, insert: &Entity, setting: &Setting) -> Setting {
        let look = self.look(insert, setting);
        Setting { look, is_frozen: self.document.layers[look.layer].is_frozen, ..setting.clone() }
    }

    fn place_one(&mut self, entity: &Entity, setting: &Setting) {
        let line = entity.place.number();
        let (path, is_sloping) = match &entity.shape {
            Shape::Flat(path, own) => {
                let frame = setting.frame.holding(own);
                (path.transformed(&frame.flat()), frame.x.is_sloping() || frame.y.is_sloping())
            }
            Shape::Spatial(spline) => (spline.path(&setting.frame), spline.is_sloping(&setting.frame)),
            Shape::Text(text) => {
                let map = setting.frame.holding(&text.1).flat();
                if !map.determinant().is_normal() {
                    return self.skip("texts that are seen edge-on", line);
                }
                let pen = self.pen(entity, setting);
                return self.sketch.labels.push(Label { text: text.0.transformed(&map), pen, line });
            }
            Shape::Dot(_) if self.dots.is_none() => return self.skip("points", line),
            Shape::Dot(dot) => {
                let dot = PlacedDot { dot: *dot, frame: setting.frame, pen: self.pen(entity, setting), line };
                return self.dots.get_or_insert_default().push(dot);
            }
            Shape::Insert(insert) => return self.place_block(entity, insert, setting),
            Shape::Unread(what) => return self.drawing.skip(what.clone(), line),
        };
        let pen = self.pen(entity, setting);
        if is_sloping && !self.document.layers[self.layers[&pen]].is_hidden {
            self.sloping.get_or_insert(entity.place);
        }
        self.sketch.strokes.push(Stroke { name: setting.name.clone(), ..Stroke::new(path, pen, line) });
    }

    fn place_block(&mut self, entity: &Entity, insert: &Insert, setting: &Setting) {
        let mut inner = self.within(entity, setting);
        self.place(&entity.attributes, &inner);
        let block = self.document.block_index(&insert.block).map(|index| &self.document.blocks[index]);
        let Some(block) = block.filter(|block| !block.is_external || !block.entities.is_empty()) else {
            let reason = if block.is_some() { "is in another file (bind it)" } else { "the file does not define" };
            let what = format!("copies of the block {}, which {reason}", quoted(&insert.block));
            return self.skip(&what, entity.place.number());
        };
        // Programs make up such names for arrays, dynamic blocks and what was pasted.
        if !block.name.starts_with('*') && !block.name.starts_with("A$C") {
            inner.name = Some(block.name.clone());
        }
        for frame in insert.frames(block.base) {
            inner.frame = setting.frame.holding(&frame);
            self.place(&block.entities, &inner);
        }
    }

    fn look(&self, entity: &Entity, setting: &Setting) -> Look {
        fn inherited<T>(source: Source<T>, of_layer: T, of_block: T) -> T {
            match source {
                Source::Layer => of_layer,
                Source::Block => of_block,
                Source::Own(value) => value,
            }
        }
        let index = if entity.layer == LAYER_ZERO || setting.is_frozen { setting.look.layer } else { entity.layer };
        let layer = &self.document.layers[index];
        Look {
            layer: index,
            colour: inherited(entity.colour, layer.colour, setting.look.colour),
            is_dashed: inherited(entity.dashes, layer.is_dashed, setting.look.is_dashed),
        }
    }

    fn pen(&mut self, entity: &Entity, setting: &Setting) -> PenId {
        let look = self.look(entity, setting);
        *self.pens.entry(look).or_insert_with(|| {
            let layer = &self.document.layers[look.layer];
            let pen = self.drawing.pen(Pen {
                style: Style { layer: Some(layer.name.clone()), colour: look.colour },
                role: (self.role_of_layer)(&layer.name),
                hidden: layer.is_hidden,
                dashed: look.is_dashed,
            });
            self.layers.insert(pen, look.layer);
            pen
        })
    }
}
