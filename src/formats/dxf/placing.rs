//! Places entities and blocks in the drawing, with the layer, colour and line type that each inherits.

use std::collections::BTreeMap;
use std::rc::Rc;

use super::coordinates::CoordinateSystem;
use super::document::{Block, Document, Entity, LAYER_ZERO, PropertySource};
use super::entity::{EntityKind, Insert, PointEntity};
use super::tags::Place;
use crate::drawing::{Appearance, AppearanceId, Drawing, Entities, EntityId, Label, Skipped, Stroke};
use crate::model::{Colour, Role, Style, quoted};

/// How an entity looks once all is inherited.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct EntityProperties {
    layer: usize,
    colour: Option<Colour>,
    is_dashed: bool,
}

/// What the entities of a block take from the INSERTs around them.
#[derive(Clone)]
pub struct BlockContext {
    pub frame: CoordinateSystem,
    properties: EntityProperties,
    /// Within a block on a frozen layer, all counts as being on that layer.
    is_frozen: bool,
    name: Option<Rc<str>>,
}

impl BlockContext {
    pub fn outermost(frame: CoordinateSystem) -> Self {
        Self { frame, properties: EntityProperties::default(), is_frozen: false, name: None }
    }
}

pub struct PlacedPoint {
    pub dot: PointEntity,
    pub frame: CoordinateSystem,
    pub appearance: AppearanceId,
    pub entity: EntityId,
}

/// The entities must have passed a `SizeLimiter`.
pub struct Placer<'a> {
    pub document: &'a Document,
    pub drawing: Drawing,
    pub drawn: Entities,
    /// Absent where points mean nothing.
    pub points: Option<Vec<PlacedPoint>>,
    /// The first line or curve that does not lie level.
    pub sloping: Option<Place>,
    role_of_layer: fn(&str) -> Option<Role>,
    appearances: BTreeMap<EntityProperties, AppearanceId>,
    layers: BTreeMap<AppearanceId, usize>,
    /// Entities so far, counting each copy.
    count: u32,
}

impl<'a> Placer<'a> {
    pub fn new(document: &'a Document, role_of_layer: fn(&str) -> Option<Role>) -> Self {
        Self {
            document,
            drawing: Drawing::default(),
            drawn: Entities::default(),
            points: None,
            sloping: None,
            role_of_layer,
            appearances: BTreeMap::new(),
            layers: BTreeMap::new(),
            count: 0,
        }
    }

    /// For a layer whose name is a number.
    pub fn layer_number(&self, appearance: AppearanceId) -> Option<u32> {
        self.document.layers[self.layers[&appearance]].name.parse().ok()
    }

    pub fn skip_unplaced(&mut self, block: &Block) {
        // The others are the pictures and arrowheads of dimensions, and the like.
        if !block.entities.is_empty() && !block.name.starts_with(['*', '_']) {
            self.skip("blocks that are not placed anywhere", block.place.number());
        }
    }

    pub fn skip(&mut self, what: &str, line: u32) {
        self.drawing.skip(Skipped::Other(what.into()), line);
    }

    pub fn place(&mut self, entities: &[Entity], context: &BlockContext) {
        for entity in entities {
            self.place_one(entity, context);
        }
    }

    /// The context within an INSERT, still in the coordinates around it.
    pub fn within(&self, insert: &Entity, context: &BlockContext) -> BlockContext {
        let properties = self.properties(insert, context);
        BlockContext { properties, is_frozen: self.document.layers[properties.layer].is_frozen, ..context.clone() }
    }

    fn place_one(&mut self, entity: &Entity, context: &BlockContext) {
        self.count += 1;
        let line = entity.place.number();
        let id = EntityId { number: self.count, line };
        let (path, is_sloping) = match &entity.shape {
            EntityKind::Flat(path, own) => {
                let frame = context.frame.compose(own);
                (path.transformed(&frame.flat()), frame.x.is_sloping() || frame.y.is_sloping())
            }
            EntityKind::Spatial(spline) => (spline.path(&context.frame), spline.is_sloping(&context.frame)),
            EntityKind::Text(text) => {
                let map = context.frame.compose(&text.1).flat();
                if !map.determinant().is_normal() {
                    return self.skip("texts that are seen edge-on", line);
                }
                let appearance = self.appearance(entity, context);
                return self.drawn.labels.push(Label { text: text.0.transformed(&map), appearance, line });
            }
            EntityKind::PointEntity(_) if self.points.is_none() => return self.skip("points", line),
            EntityKind::PointEntity(dot) => {
                let dot = PlacedPoint {
                    dot: *dot,
                    frame: context.frame,
                    appearance: self.appearance(entity, context),
                    entity: id,
                };
                return self.points.get_or_insert_default().push(dot);
            }
            EntityKind::Insert(insert) => return self.place_block(entity, insert, context),
            EntityKind::Skipped(what) => return self.drawing.skip(what.clone(), line),
        };
        let appearance = self.appearance(entity, context);
        if is_sloping && !self.document.layers[self.layers[&appearance]].is_hidden {
            self.sloping.get_or_insert(entity.place);
        }
        self.drawn.strokes.push(Stroke { name: context.name.clone(), ..Stroke::new(path, appearance, id) });
    }

    fn place_block(&mut self, entity: &Entity, insert: &Insert, context: &BlockContext) {
        let mut inner = self.within(entity, context);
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
            inner.frame = context.frame.compose(&frame);
            self.place(&block.entities, &inner);
        }
    }

    fn properties(&self, entity: &Entity, context: &BlockContext) -> EntityProperties {
        fn inherited<T>(source: PropertySource<T>, of_layer: T, of_block: T) -> T {
            match source {
                PropertySource::ByLayer => of_layer,
                PropertySource::ByBlock => of_block,
                PropertySource::Explicit(value) => value,
            }
        }
        let index =
            if entity.layer == LAYER_ZERO || context.is_frozen { context.properties.layer } else { entity.layer };
        let layer = &self.document.layers[index];
        EntityProperties {
            layer: index,
            colour: inherited(entity.colour, layer.colour, context.properties.colour),
            is_dashed: inherited(entity.dashes, layer.is_dashed, context.properties.is_dashed),
        }
    }

    fn appearance(&mut self, entity: &Entity, context: &BlockContext) -> AppearanceId {
        let properties = self.properties(entity, context);
        *self.appearances.entry(properties).or_insert_with(|| {
            let layer = &self.document.layers[properties.layer];
            let appearance = self.drawing.appearance(Appearance {
                style: Style { layer: Some(layer.name.clone()), colour: properties.colour },
                role: (self.role_of_layer)(&layer.name),
                hidden: layer.is_hidden,
                dashed: properties.is_dashed,
            });
            self.layers.insert(appearance, properties.layer);
            appearance
        })
    }
}
