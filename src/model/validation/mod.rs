//! Refuses jobs that make no sense. Places are paths into the job's JSON, such as `parts[3].outline`.

mod fields;
mod groups;
mod materials;
mod original;
mod pattern;

pub(crate) use fields::{at_least, bounded};
use fields::{short_text, within};
pub(crate) use materials::validate_material;
use original::validate_original;
pub(crate) use pattern::validate_pattern;
use std::collections::{BTreeSet, HashMap};
use std::iter::repeat_n;

use super::{Error, Goal, Job, Part, Quantity, Rotations, Stock, StockShape, figure, limits};
use crate::geometry::arc_polygon::ArcPolygon;
use crate::geometry::arc_polygon::validity::{Invalidity, MOST_STEPS, find_invalidity, invalidity_of};
use crate::geometry::{Point, Ring};

impl Job {
    /// Finds the first thing that is wrong with the job. It may lack stock or parts, as a file may.
    pub fn validate(&self) -> Result<(), Error> {
        self.validate_items()?;
        self.validate_rules()
    }

    /// What each part and stock must meet by itself.
    pub(crate) fn validate_items(&self) -> Result<(), Error> {
        self.validate_size()?;
        unique("parts", self.parts.iter().map(|part| &part.id))?;
        unique("stock", self.stock.iter().map(|stock| &stock.id))?;
        let in_part = |index: usize, error| within(error, "parts", index, "part", &self.parts[index].id);
        validate_parts(&self.parts, in_part)?;
        for (index, part) in self.parts.iter().enumerate() {
            validate_original(part, self.units).map_err(|error| in_part(index, error))?;
        }
        for (index, stock) in self.stock.iter().enumerate() {
            validate_stock(stock).map_err(|error| within(error, "stock", index, "stock", &stock.id))?;
        }
        Ok(())
    }

    /// What must hold between them. This takes no geometry, so it is cheap to repeat after a change of settings.
    pub(crate) fn validate_rules(&self) -> Result<(), Error> {
        self.validate_size()?;
        at_least(self.gap, 0.0, limits::LENGTH, "gap")?;
        at_least(self.margin, 0.0, limits::LENGTH, "margin")?;
        self.common_line.map_or(Ok(()), |kerf| at_least(kerf, limits::SMALLEST_SIZE, limits::LENGTH, "common_line"))?;
        self.validate_materials()?;
        self.validate_unlimited()?;
        pattern::validate_link_count(self)?;
        self.validate_pins()?;
        groups::validate_group_sheets(self)
    }

    fn validate_size(&self) -> Result<(), Error> {
        let copies = self.parts.iter().map(|part| match part.quantity {
            Quantity::Count(count) => u64::from(count) + u64::from(part.extra),
            Quantity::Unlimited => 0,
        });
        let of_parts = self.parts.iter().flat_map(Part::rings);
        let points = of_parts.chain(self.stock.iter().flat_map(Stock::rings)).map(|ring| ring.0.len() as u64);
        let counts = [
            ("parts", "kinds of part", self.parts.len() as u64, limits::PART_KINDS as u64),
            ("stock", "kinds of stock", self.stock.len() as u64, limits::STOCK_KINDS as u64),
            ("parts", "copies (the sum of every quantity)", copies.sum(), u64::from(limits::COPIES)),
            ("parts", "points", points.sum(), limits::JOB_POINTS as u64),
        ];
        match counts.into_iter().find(|(_, _, count, limit)| count > limit) {
            Some((place, what, count, limit)) => {
                Err(Error::new(format!("{count} {what} are past the limit of {limit}."), "Split the job.").at(place))
            }
            None => Ok(()),
        }
    }

    fn validate_unlimited(&self) -> Result<(), Error> {
        let unlimited = self.parts.iter().position(|part| part.quantity == Quantity::Unlimited);
        match unlimited.filter(|_| self.goal() != Goal::Value) {
            Some(index) => {
                let error =
                    Error::new("\"unlimited\" goes only with the goal \"value\".", "Give a count, or that goal.");
                Err(within(error.at("quantity"), "parts", index, "part", &self.parts[index].id))
            }
            None => Ok(()),
        }
    }

    fn validate_pins(&self) -> Result<(), Error> {
        if self.pinned.is_empty() {
            return Ok(());
        }
        let mut parts: HashMap<&String, (&Part, u64)> = self.parts.iter().map(|part| (&part.id, (part, 0))).collect();
        let mut stocks: HashMap<&String, (&Stock, BTreeSet<u32>)> =
            self.stock.iter().map(|stock| (&stock.id, (stock, BTreeSet::new()))).collect();
        for (index, pin) in self.pinned.iter().enumerate() {
            let place = |field: &str| format!("pinned[{index}].{field}");
            let refuse = |field, cause: String, remedy: &str| Err(Error::new(cause, remedy).at(place(field)));
            let placement = &pin.placement;
            bounded(placement.x, limits::LENGTH, &place("x"))?;
            bounded(placement.y, limits::LENGTH, &place("y"))?;
            bounded(placement.rotation, limits::ANGLE, &place("rotation"))?;
            let Some((part, copies)) = parts.get_mut(&placement.part) else {
                return refuse("part", format!("there is no part {:?}.", placement.part), "Use the id of a part.");
            };
            let Some((stock, sheets)) = stocks.get_mut(&pin.stock) else {
                return refuse("stock", format!("there is no stock {:?}.", pin.stock), "Use the id of a stock.");
            };
            *copies += 1;
            sheets.insert(pin.sheet);
            let (wanted, given) = (self.material_of_part(part), self.material_of_stock(stock));
            if !wanted.matches(&given) {
                let cause = format!("part {:?} is of {wanted}, but stock {:?} is of {given}.", part.id, stock.id);
                return refuse("stock", cause, "Pin it on stock of its own material, or remove the pin.");
            }
            if !part.quantity.covers(copies.saturating_sub(u64::from(part.extra))) {
                let cause = format!("part {:?} is pinned more often than its quantity.", part.id);
                return refuse("part", cause, "Raise the quantity, or remove a pin.");
            }
            if !stock.available(self.goal_on(stock)).covers(sheets.len() as u64) {
                let cause = format!("pins lie on more sheets of {:?} than there are.", stock.id);
                return refuse("sheet", cause, "Raise the stock's quantity, or pin on fewer sheets.");
            }
            if !part.allows_rotation(placement.rotation) {
                let cause = format!("part {:?} may not be turned by {} degrees.", part.id, figure(placement.rotation));
                return refuse("rotation", cause, "Use one of its rotations, or add this one to them.");
            }
            if placement.mirrored && !part.mirror {
                let cause = format!("part {:?} may not be mirrored.", part.id);
                return refuse("mirrored", cause, "Allow it with \"mirror\", or pin it unmirrored.");
            }
        }
        Ok(())
    }
}

fn unique<'a>(list: &str, ids: impl Iterator<Item = &'a String>) -> Result<(), Error> {
    let mut seen = HashMap::new();
    for (index, id) in ids.enumerate() {
        let cause = if id.trim().is_empty() {
            "the id is empty.".into()
        } else if id.chars().count() > limits::ID_CHARACTERS {
            format!("the id is past the limit of {} characters.", limits::ID_CHARACTERS)
        } else if let Some(first) = seen.insert(id, index) {
            format!("duplicate id {id:?}: {list}[{first}] has it too.")
        } else {
            continue;
        };
        return Err(Error::new(cause, "Give each a short id of its own.").at(format!("{list}[{index}].id")));
    }
    Ok(())
}

fn validate_count(count: u32) -> Result<(), Error> {
    at_least(f64::from(count), 1.0, f64::from(limits::COPIES), "quantity")
}

pub(crate) fn validate_stages(stages: Option<u32>) -> Result<(), Error> {
    at_least(f64::from(stages.unwrap_or(1)), 1.0, f64::from(limits::STAGES), "stages")
}

pub(crate) fn validate_rotations(rotations: &Rotations) -> Result<(), Error> {
    let Rotations::Listed(angles) = rotations else { return Ok(()) };
    if angles.is_empty() {
        return Err(Error::new("the list of angles is empty.", "Give [0] for no turning.").at("rotations"));
    }
    if angles.len() > limits::ROTATIONS {
        let cause = format!("{} angles are past the limit of {}.", angles.len(), limits::ROTATIONS);
        return Err(Error::new(cause, "Use \"free\" for any angle.").at("rotations"));
    }
    angles.iter().try_for_each(|angle| bounded(*angle, limits::ANGLE, "rotations"))
}

/// The numbers of all parts come first, so that a bad one in the last does not wait for the geometry of the others.
pub(crate) fn validate_parts(parts: &[Part], placed: impl Fn(usize, Error) -> Error) -> Result<(), Error> {
    for validate in [validate_numbers, validate_shape] {
        for (index, part) in parts.iter().enumerate() {
            validate(part).map_err(|error| placed(index, error))?;
        }
    }
    Ok(())
}

pub(crate) fn validate_part(part: &Part) -> Result<(), Error> {
    validate_numbers(part)?;
    validate_shape(part)
}

/// All but the shape of its rings.
pub(crate) fn validate_numbers(part: &Part) -> Result<(), Error> {
    match part.quantity {
        Quantity::Count(0) if part.extra > 0 => {}
        Quantity::Count(count) => validate_count(count)?,
        Quantity::Unlimited => {}
    }
    bounded(f64::from(part.extra), f64::from(limits::COPIES), "extra")?;
    validate_material(part.material.as_deref(), part.thickness)?;
    validate_labels(part)?;
    validate_rotations(&part.rotations)?;
    at_least(part.tilt, 0.0, limits::TILT, "tilt")?;
    part.matching.as_ref().map_or(Ok(()), pattern::validate_match)?;
    at_least(part.value.unwrap_or(0.0), 0.0, limits::AMOUNT, "value")?;
    bounded(part.min_grade.unwrap_or(0.0), limits::AMOUNT, "min_grade")?;
    limits::require(part.islands.len(), limits::ISLANDS, "islands", "Split the part.")
        .map_err(|error| error.at("islands"))?;
    each_component(part, |outline, holes| each_ring(outline, holes, validate_points))
}

fn validate_labels(part: &Part) -> Result<(), Error> {
    short_text(part.name.as_deref().unwrap_or_default(), "name")?;
    short_text(part.group.as_deref().unwrap_or_default(), "group")?;
    if part.group.as_ref().is_some_and(|group| group.trim().is_empty()) {
        return Err(Error::new("the group's name is empty.", "Name it, or leave the field out.").at("group"));
    }
    limits::require(part.tags.len(), limits::TAGS, "tags", "Remove some.").map_err(|error| error.at("tags"))?;
    if part.tags.keys().any(|key| key.trim().is_empty()) {
        return Err(Error::new("a tag's key is empty.", "Give it a key, such as \"customer\".").at("tags"));
    }
    part.tags.iter().flat_map(|(key, text)| [key, text]).try_for_each(|text| short_text(text, "tags"))
}

fn each_component(part: &Part, validate: fn(&Ring, &[Ring]) -> Result<(), Error>) -> Result<(), Error> {
    validate(&part.outline, &part.holes)?;
    part.islands.iter().enumerate().try_for_each(|(index, island)| {
        validate(&island.outline, &island.holes).map_err(|error| {
            let field = error.place.clone().unwrap_or_default();
            error.at(format!("islands[{index}].{field}"))
        })
    })
}

fn validate_shape(part: &Part) -> Result<(), Error> {
    each_component(part, validate_component)?;
    if part.islands.is_empty() {
        return Ok(());
    }
    let (ring, near) = match invalidity_of(&ArcPolygon::from_components(part.components())) {
        Some(Invalidity::Crossing { rings: [_, ring], near } | Invalidity::MisplacedHole { ring, near }) => {
            (ring, near)
        }
        Some(Invalidity::TooComplex) => return Err(too_tangled("islands")),
        None => return Ok(()),
    };
    let mut owners = part.components().enumerate().flat_map(|(owner, (_, holes))| repeat_n(owner, 1 + holes.len()));
    let island = owners.nth(ring).and_then(|owner| owner.checked_sub(1));
    let cause = format!("two pieces of the part overlap near {}.", coordinates(near));
    Err(Error::new(cause, "Keep each island clear of the rest, or weld them into one outline.")
        .at(island.map_or("islands".into(), |index| format!("islands[{index}]"))))
}

fn validate_component(outline: &Ring, holes: &[Ring]) -> Result<(), Error> {
    each_ring(outline, holes, validate_simple)?;
    if holes.is_empty() {
        return Ok(());
    }
    let name = |ring: usize| ring.checked_sub(1).map_or("outline".into(), |hole| format!("holes[{hole}]"));
    let net_area = outline.area() - holes.iter().map(Ring::area).sum::<f64>();
    let (ring, cause) = match find_invalidity(outline, holes) {
        Some(Invalidity::Crossing { rings: [first, second], near }) => {
            (second, format!("the hole crosses {} near {}.", name(first), coordinates(near)))
        }
        Some(Invalidity::MisplacedHole { ring, near }) => {
            (ring, format!("the hole at {} lies outside the outline or within another hole.", coordinates(near)))
        }
        Some(Invalidity::TooComplex) => return Err(too_tangled("holes")),
        None if net_area <= 1e-9 * outline.area() => (1, "the holes leave no area.".into()),
        None => return Ok(()),
    };
    Err(Error::new(cause, "Keep each hole inside the outline and clear of the others.").at(name(ring)))
}

pub(crate) fn validate_stock(stock: &Stock) -> Result<(), Error> {
    let side = |value, field| at_least(value, limits::SMALLEST_SIZE, limits::LENGTH, field);
    validate_count(stock.quantity.unwrap_or(1))?;
    at_least(stock.cost.unwrap_or(0.0), 0.0, limits::AMOUNT, "cost")?;
    validate_material(stock.material.as_deref(), stock.thickness)?;
    at_least(stock.gap.unwrap_or(0.0), 0.0, limits::LENGTH, "gap")?;
    at_least(stock.margin.unwrap_or(0.0), 0.0, limits::LENGTH, "margin")?;
    stock.pattern.as_ref().map_or(Ok(()), validate_pattern)?;
    validate_stages(stock.stages)?;
    if !stock.guillotine && stock.stage_limit().is_some() {
        let error = Error::new("this is for stock that is sawn.", "Set \"guillotine\" too, or remove it.");
        return Err(error.at(if stock.stages.is_some() { "stages" } else { "first_cut" }));
    }
    match &stock.shape {
        StockShape::Roll { .. } if stock.quantity.is_some_and(|count| count > 1) => {
            let remedy = "Leave the quantity out, or give a length to make it a sheet.";
            return Err(Error::new("a job takes one roll, of any length.", remedy).at("quantity"));
        }
        StockShape::Roll { width } => side(*width, "width")?,
        StockShape::Sheet { length, width } => side(*length, "length").and(side(*width, "width"))?,
        StockShape::Outline { outline, holes } => {
            each_ring(outline, holes, validate_ring)?;
            if stock.area(0.0) <= 1e-9 * outline.area() {
                return Err(Error::new("the holes leave no material.", "Remove this stock, or a hole.").at("holes"));
            }
        }
    }
    stock.zones.iter().enumerate().try_for_each(|(index, zone)| {
        bounded(zone.grade, limits::AMOUNT, &format!("zones[{index}].grade"))?;
        validate_ring(&zone.outline, &format!("zones[{index}].outline"))
    })
}

fn each_ring(outline: &Ring, holes: &[Ring], validate: fn(&Ring, &str) -> Result<(), Error>) -> Result<(), Error> {
    validate(outline, "outline")?;
    holes.iter().enumerate().try_for_each(|(index, hole)| validate(hole, &format!("holes[{index}]")))
}

fn validate_ring(ring: &Ring, field: &str) -> Result<(), Error> {
    validate_points(ring, field)?;
    validate_simple(ring, field)
}

fn validate_points(ring: &Ring, field: &str) -> Result<(), Error> {
    if ring.0.len() > limits::RING_POINTS {
        let cause = format!("{} points are past the limit of {}.", ring.0.len(), limits::RING_POINTS);
        return Err(Error::new(cause, "Export it with a coarser tolerance, or with arcs.").at(field));
    }
    for vertex in &ring.0 {
        bounded(vertex.point.x, limits::LENGTH, field)?;
        bounded(vertex.point.y, limits::LENGTH, field)?;
        bounded(vertex.bulge, limits::BULGE, field)?;
    }
    Ok(())
}

/// Its points must be valid.
fn validate_simple(ring: &Ring, field: &str) -> Result<(), Error> {
    let no_area = || {
        Err(Error::new("the ring encloses no area.", "Give three points that are not in line, or two and an arc.")
            .at(field))
    };
    if ring.edges().next().is_none() {
        return no_area();
    }
    let size = ring.bounds().size().length();
    if size < limits::SMALLEST_SIZE {
        let cause = format!("the ring is smaller than the limit of {:e}.", limits::SMALLEST_SIZE);
        return Err(Error::new(cause, "Check its units, or remove it.").at(field));
    }
    match find_invalidity(ring, &[]) {
        Some(Invalidity::Crossing { near, .. } | Invalidity::MisplacedHole { near, .. }) => {
            let cause = format!("the ring crosses itself near {}.", coordinates(near));
            Err(Error::new(cause, "Put its points in order along the edge, or remove the loop.").at(field))
        }
        Some(Invalidity::TooComplex) => Err(too_tangled(field)),
        None if ring.area() <= 1e-12 * size * size => no_area(),
        None => Ok(()),
    }
}

fn too_tangled(field: &str) -> Error {
    limits::past(MOST_STEPS as usize, "steps to compare edges that lie on one another", "Simplify the outline.")
        .at(field)
}

fn coordinates(point: Point) -> String {
    format!("({}, {})", figure(point.x), figure(point.y))
}
