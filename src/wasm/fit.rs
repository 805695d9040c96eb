//! No-fit and inner-fit polygons of plain rings, for the classroom.

use serde::{Deserialize, Serialize};
use wasm_bindgen::prelude::*;

use super::{from_js, refusal, to_js};
use crate::geometry::Contour;
use crate::model::limits;
use crate::model::validation::{at_least, validate_part};
use crate::overlap::no_fit_regions::NoFitRegions;
use crate::overlap::penetration_map::MinimumTranslation;
use crate::{Error, Part, Point, Ring};

/// A no-fit polygon takes time and memory by the product of two shapes' corners.
const MOST_CORNERS: usize = 1000;

#[derive(Deserialize)]
struct Figure {
    outline: Ring,
    #[serde(default)]
    holes: Vec<Ring>,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Fit {
    no_fit: Vec<Ring>,
    inner_fit: Vec<Ring>,
    overlap: Option<WayOut>,
    outside: Option<WayOut>,
}

#[derive(Serialize)]
struct WayOut {
    depth: f64,
    direction: [f64; 2],
}

fn sound_shape(value: JsValue, name: &str) -> Result<Part, JsValue> {
    let Figure { outline, holes } =
        if value.is_array() { Figure { outline: from_js(value)?, holes: Vec::new() } } else { from_js(value)? };
    if holes.iter().chain([&outline]).map(|ring| ring.0.len()).sum::<usize>() > MOST_CORNERS {
        return Err(refusal(Error::new(format!("it has over {MOST_CORNERS} corners."), "Simplify it.").at(name)));
    }
    let part = Part { holes, ..Part::new(name, outline) };
    validate_part(&part).map_err(|error| refusal(error.at(name)))?;
    Ok(part)
}

#[wasm_bindgen(js_name = noFit)]
pub fn no_fit(fixed: JsValue, moving: JsValue, container: JsValue, offset: JsValue) -> Result<JsValue, JsValue> {
    let (fixed, moving) = (sound_shape(fixed, "the fixed shape")?, sound_shape(moving, "the moving shape")?);
    let container = (!container.is_null_or_undefined()).then(|| sound_shape(container, "the container")).transpose()?;
    let offset: Option<[f64; 2]> = from_js(offset)?;
    let is_sound = |value: &f64| at_least(*value, -limits::LENGTH, limits::LENGTH, "the offset");
    offset.iter().flatten().try_for_each(is_sound).map_err(refusal)?;
    let offset = offset.map(|[x, y]| Point::new(x, y));

    let room = container.as_ref().map(|container| &container.outline);
    let meeting = NoFitRegions::new((&fixed.outline, &fixed.holes), (&moving.outline, &moving.holes), room);
    let rings = |contours: &[Contour]| contours.iter().cloned().map(Ring::from_points).collect();
    let way_out = |MinimumTranslation { depth, direction }| WayOut { depth, direction: [direction.x, direction.y] };
    to_js(&Fit {
        no_fit: rings(&meeting.no_fit),
        inner_fit: rings(&meeting.inner_fit),
        overlap: offset.and_then(|offset| meeting.overlap(offset)).map(way_out),
        outside: offset.and_then(|offset| meeting.outside(offset)).map(way_out),
    })
}
