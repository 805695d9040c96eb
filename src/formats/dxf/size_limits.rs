//! Works out how much a drawing holds with all its blocks placed, so that too much is refused before it is made.

use super::document::{Document, Entity};
use super::entity::EntityKind;
use super::spline::HIGHEST_DEGREE;
use super::tags::{Place, Records};
use crate::model::{Error, limits, quoted};

const SIZE_LIMIT: u64 = limits::DXF_POINTS as u64;
const DEPTH_LIMIT: u32 = limits::BLOCK_DEPTH;
/// No shorter file holds too many entities or points.
const HARMLESS_BYTES: usize = 1 << 20;
const REMEDY: &str = "Draw each part once and give it a quantity, or split the drawing.";

/// Refuses a file with too many entities or points, before any is kept.
pub fn require_file_within_limits(bytes: &[u8]) -> Result<(), Error> {
    if bytes.len() <= HARMLESS_BYTES {
        return Ok(());
    }
    let (mut records, mut entities, mut earlier_points) = (Records::new(bytes), 0, 0);
    // Of the record being read. A control point takes memory in proportion to the degree, and a cubic's counts once.
    let (mut points, mut weight, mut degree_code) = (0, 1, None);
    // A fault is for the reader to point out.
    while let Ok(Some(tag)) = records.next_tag() {
        let is = |kind: &str| tag.word().eq_ignore_ascii_case(kind.as_bytes());
        match tag.code {
            0 => {
                entities += usize::from(!is("VERTEX"));
                (earlier_points, points, weight) = (earlier_points + points * weight, 0, 1);
                degree_code = is("SPLINE").then_some(71).or(is("HATCH").then_some(94));
            }
            10 => points += 1,
            code if Some(code) == degree_code => {
                weight = weight.max((tag.number().unwrap_or(0.0) as usize).min(HIGHEST_DEGREE).div_ceil(4));
            }
            _ => {}
        }
        limits::require(entities, limits::ELEMENTS, "entities", REMEDY)
            .and_then(|()| limits::require(earlier_points + points * weight, limits::DXF_POINTS, "points", REMEDY))
            .map_err(|error| error.at(records.place()))?;
    }
    Ok(())
}

#[derive(Clone, Copy, Default)]
struct BlockSize {
    size: u64,
    /// How many levels of blocks there are within.
    depth: u32,
}

#[derive(Clone, Copy, Default)]
enum BlockState {
    #[default]
    Unplaced,
    Open,
    Known(BlockSize),
}

pub struct SizeLimiter<'a> {
    document: &'a Document,
    blocks: Vec<BlockState>,
    total: u64,
}

impl<'a> SizeLimiter<'a> {
    pub fn new(document: &'a Document) -> Self {
        Self { document, blocks: vec![BlockState::Unplaced; document.blocks.len()], total: 0 }
    }

    /// Adds entities to the total. Placing those that pass takes bounded time, memory and stack.
    pub fn add(&mut self, entities: &[Entity]) -> Result<(), Error> {
        for entity in entities {
            self.total += self.measure(std::slice::from_ref(entity), 0)?.size;
            require_size(self.total, entity.place)?;
        }
        Ok(())
    }

    pub fn is_placed(&self, block: usize) -> bool {
        !matches!(self.blocks[block], BlockState::Unplaced)
    }

    fn measure(&mut self, entities: &[Entity], level: u32) -> Result<BlockSize, Error> {
        let mut extent = BlockSize::default();
        for entity in entities {
            let mut size = entity.shape.size() + entity.attributes.iter().map(|text| text.shape.size()).sum::<u64>();
            if let EntityKind::Insert(insert) = &entity.shape
                && let Some(block) = self.document.block_index(&insert.block)
            {
                let inner = self.measure_block(block, level + 1, entity.place)?;
                size = size.saturating_add((inner.size + 1).saturating_mul(insert.copies()));
                extent.depth = extent.depth.max(inner.depth + 1);
            }
            extent.size = extent.size.saturating_add(size);
            require_size(extent.size, entity.place)?;
        }
        Ok(extent)
    }

    fn measure_block(&mut self, index: usize, level: u32, place: Place) -> Result<BlockSize, Error> {
        let block = &self.document.blocks[index];
        let refuse = |fault: &str, remedy: &str| {
            let cause = format!("the block {} {fault} past the limit of {DEPTH_LIMIT} levels.", quoted(&block.name));
            Err(Error::new(cause, remedy).at(place))
        };
        match self.blocks[index] {
            BlockState::Open => refuse("contains itself, so blocks nest", "Remove this INSERT."),
            BlockState::Known(extent) if level + extent.depth <= DEPTH_LIMIT => Ok(extent),
            BlockState::Unplaced if level <= DEPTH_LIMIT => {
                self.blocks[index] = BlockState::Open;
                let extent = self.measure(&block.entities, level)?;
                self.blocks[index] = BlockState::Known(extent);
                Ok(extent)
            }
            _ => refuse("is nested", "Explode the blocks."),
        }
    }
}

fn require_size(size: u64, place: Place) -> Result<(), Error> {
    if size <= SIZE_LIMIT {
        return Ok(());
    }
    let cause = format!("with its blocks placed, the drawing is past the limit of {SIZE_LIMIT} lines and arcs.");
    Err(Error::new(cause, REMEDY).at(place))
}
