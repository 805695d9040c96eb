//! No-fit and inner-fit polygons of plain rings, for the classroom.

use serde::{Deserialize, Serialize};

use crate::geometry::Contour;
use crate::model::limits;
use crate::model::validation::{at_least, validate_part};
use crate::overlap::no_fit_regions::NoFitRegions;
use crate::overlap::penetration_map::MinimumTranslation;
use crate::{Error, Part, Point, Ring};

/// A no-fit polygon takes time and memory by the product of two shapes' corners.
const MOST_CORNERS: usize = 1000;

#[derive(Deserialize)]
#[cfg_attr(feature = "schemas", derive(schemars::JsonSchema))]
pub struct ShapeWithHoles {
    pub outline: Ring,
    #[serde(default)]
    pub holes: Vec<Ring>,
}

impl ShapeWithHoles {
    fn validated(self, name: &str) -> Result<Part, Error> {
        if self.holes.iter().chain([&self.outline]).map(|ring| ring.0.len()).sum::<usize>() > MOST_CORNERS {
            return Err(Error::new(format!("it has over {MOST_CORNERS} corners."), "Simplify it.").at(name));
        }
        let part = Part { holes: self.holes, ..Part::new(name, self.outline) };
        validate_part(&part).map(|()| part).map_err(|error| error.at(name))
    }
}

/// Where the origin of a moving shape may lie. Each list of rings is to be filled by the even-odd rule.
#[derive(Serialize)]
#[cfg_attr(feature = "schemas", derive(schemars::JsonSchema), schemars(rename = "NoFitRegions"))]
#[serde(rename_all = "camelCase")]
pub struct NoFitMessage {
    /// Within these it overlaps the fixed shape.
    no_fit: Vec<Ring>,
    /// Within these it lies inside the container; empty if it is too large, or if there is no container.
    inner_fit: Vec<Ring>,
    /// At the offset: out of the fixed shape, if it overlaps.
    overlap: Option<TranslationMessage>,
    /// At the offset: back into the container, if it sticks out and could fit.
    outside: Option<TranslationMessage>,
}

/// The shortest move that ends an overlap.
#[derive(Serialize)]
#[cfg_attr(feature = "schemas", derive(schemars::JsonSchema), schemars(rename = "MinimumTranslation"))]
struct TranslationMessage {
    depth: f64,
    /// Of length 1.
    direction: [f64; 2],
}

impl NoFitMessage {
    pub fn of(
        fixed: ShapeWithHoles,
        moving: ShapeWithHoles,
        container: Option<ShapeWithHoles>,
        offset: Option<[f64; 2]>,
    ) -> Result<Self, Error> {
        let (fixed, moving) = (fixed.validated("the fixed shape")?, moving.validated("the moving shape")?);
        let container = container.map(|shape| shape.validated("the container")).transpose()?;
        offset
            .iter()
            .flatten()
            .try_for_each(|value| at_least(*value, -limits::LENGTH, limits::LENGTH, "the offset"))?;
        let (offset, container) = (offset.map(|[x, y]| Point::new(x, y)), container.as_ref().map(|part| &part.outline));
        let regions = NoFitRegions::new((&fixed.outline, &fixed.holes), (&moving.outline, &moving.holes), container);
        let rings = |contours: &[Contour]| contours.iter().cloned().map(Ring::from_points).collect();
        let message =
            |MinimumTranslation { depth, direction: Point { x, y } }| TranslationMessage { depth, direction: [x, y] };
        Ok(Self {
            no_fit: rings(&regions.no_fit),
            inner_fit: rings(&regions.inner_fit),
            overlap: offset.and_then(|offset| regions.overlap(offset)).map(message),
            outside: offset.and_then(|offset| regions.outside(offset)).map(message),
        })
    }
}
