//! The [`Instance`], and the questions that searches ask of it.

use std::cmp::Ordering;
use std::collections::BTreeMap;

use super::forbidden_region::ForbiddenRegion;
use super::tolerances::Tolerances;
use super::{Container, LevelOfDetail, Orientation, PartType, Piece, StockType, TURN};
use crate::geometry::polygon::perimeter;
use crate::geometry::{Bounds, CompactSort, Contour, Point, Polygon, Transform, inner_fit, no_fit};
use crate::model::{Goal, Job, Spacing};

pub struct Instance<'a> {
    pub job: &'a Job,
    /// The largest gap and margin of any stock. Part types are grown by these once, and then suit all stock.
    pub spacing: Spacing,
    pub tolerances: Tolerances,
    /// One for each part of the job, in its order.
    pub part_types: Vec<PartType>,
    pub orientations: Vec<Orientation>,
    pub stock_types: Vec<StockType>,
    /// For each part type, why it fits no stock.
    pub unplaceable: Vec<Option<String>>,
    /// The side of a square as large as the mean part.
    pub typical_size: f64,
    /// Whether defects, zones and pins are so many that no-fit polygons of them for every orientation take seconds.
    pub has_costly_regions: bool,
    /// Whether any part type has a match point.
    pub has_matches: bool,
    /// The part types of each link.
    pub links: Vec<Vec<usize>>,
}

impl Instance<'_> {
    #[inline(always)]
    pub fn orientation(&self, piece: &Piece) -> &Orientation {
        &self.orientations[piece.orientation as usize]
    }

    pub fn part_type(&self, piece: &Piece) -> &PartType {
        &self.part_types[self.part_number(piece)]
    }

    /// The index of a piece's part type, which is also that of its part in the job.
    pub fn part_number(&self, piece: &Piece) -> usize {
        self.orientation(piece).part_type as usize
    }

    pub fn stock_type(&self, number: u32) -> &StockType {
        &self.stock_types[number as usize]
    }

    /// `piece` in the place of `other`, so that their boxes have one centre.
    pub fn centred_on(&self, piece: Piece, other: Piece) -> Piece {
        let centre = |piece: Piece| self.orientation(&piece).bounds.centre();
        Piece { container: other.container, position: other.position + centre(other) - centre(piece), ..piece }
    }

    /// The largest x of a piece's true outline.
    pub fn end_of(&self, piece: &Piece) -> f64 {
        piece.position.x + self.orientation(piece).bounds.max.x
    }

    #[inline(always)]
    pub fn walls(&self, container: Container) -> Bounds {
        let Bounds { min, max } = self.stock_type(container.stock_type).walls;
        Bounds { min, max: Point::new(container.end, max.y) }
    }

    pub(super) fn add_orientation(&mut self, number: usize, mirrored: bool, degrees: f64) -> u32 {
        let part_type = &self.part_types[number];
        let transform = Transform::new(mirrored, degrees, Point::default());
        let outlines = [LevelOfDetail::Coarse, LevelOfDetail::Fine].map(|level| &part_type.with_gap(level).outline);
        self.orientations.push(Orientation {
            bounds: part_type.bounds(&transform),
            collision_bounds: Bounds::around(outlines.into_iter().flatten().map(|&point| transform.apply(point))),
            size_weight: (perimeter(&part_type.hull) / 4.0 / self.typical_size).sqrt(),
            part_type: number as u32,
            degrees,
            angle: (degrees.rem_euclid(360.0) * (TURN / 360) as f64).round() as i64,
            transform,
        });
        self.orientations.len() as u32 - 1
    }

    /// Whether the fine outlines differ from the coarse ones, and so are worth a phase of their own.
    pub fn is_detailed(&self) -> bool {
        let mut regions = self.stock_types.iter().flat_map(|stock_type| &stock_type.forbidden);
        self.part_types.iter().any(PartType::is_detailed) || regions.any(ForbiddenRegion::is_detailed)
    }

    /// The inner-fit rectangle: the positions within a container's walls. `min` exceeds `max` if there are none.
    #[inline(always)]
    pub fn inner_fit(&self, orientation: u32, container: Container) -> Bounds {
        self.orientations[orientation as usize].inner_fit(self.walls(container))
    }

    /// Whether an inner-fit rectangle holds a position, if only that of an exact fit.
    #[inline(always)]
    pub fn has_position(&self, inner_fit: Bounds) -> bool {
        let size = inner_fit.size();
        size.x >= -self.tolerances.contact_depth && size.y >= -self.tolerances.contact_depth
    }

    pub fn whole_container(&self, stock_type: u32) -> Container {
        Container { stock_type, end: self.stock_types[stock_type as usize].walls.max.x }
    }

    /// The orientations of a part type that are small enough for a container.
    pub fn orientations_within(&self, part_type: usize, container: Container) -> impl Iterator<Item = u32> + '_ {
        let all = self.part_types[part_type].orientations.iter().copied();
        all.filter(move |&orientation| self.has_position(self.inner_fit(orientation, container)))
    }

    /// The least extent along x of a part type in a container, if it fits.
    pub fn least_length(&self, part_type: usize, container: Container) -> Option<f64> {
        let length = |orientation: u32| self.orientations[orientation as usize].bounds.size().x;
        self.orientations_within(part_type, container).map(length).reduce(f64::min)
    }

    /// The numbers of the part types, largest first.
    pub fn part_types_by_size(&self) -> Vec<usize> {
        let mut order: Vec<usize> = (0..self.part_types.len()).collect();
        order.compact_sort_by(|&one, &other| {
            self.part_types[other].hull_area.total_cmp(&self.part_types[one].hull_area)
        });
        order
    }

    /// A part type's value per area for the goal `value`, and else 1.
    pub fn value_density(&self, part_type: usize) -> f64 {
        let PartType { value, area, .. } = self.part_types[part_type];
        if self.job.goal() == Goal::Value { value / area } else { 1.0 }
    }

    /// Puts first the stock type that is cheaper for its area, unless the goal is `value`, and then the larger.
    pub fn compare_stock(&self, first: u32, second: u32) -> Ordering {
        let [first, second] = [first, second].map(|number| &self.stock_types[number as usize]);
        let price = |stock_type: &StockType| match self.job.goal() {
            Goal::Value => 0.0,
            _ => stock_type.cost / self.job.stock[stock_type.stock].area(1.0),
        };
        price(first).total_cmp(&price(second)).then(second.capacity.total_cmp(&first.capacity))
    }

    /// The stock types that can be cut: first those with pins, which are cut in any case, then by `compare_stock`.
    pub fn stock_order(&self) -> Vec<u32> {
        let is_pinned = |number: &u32| self.stock_type(*number).is_pinned();
        let mut order: Vec<u32> = (0..self.stock_types.len() as u32).collect();
        order.retain(|number| is_pinned(number) || self.stock_type(*number).capacity > 0.0);
        order
            .compact_sort_by(|one, other| is_pinned(other).cmp(&is_pinned(one)).then(self.compare_stock(*one, *other)));
        order
    }

    pub fn is_free(&self, stock_type: u32) -> bool {
        self.job.stock[self.stock_type(stock_type).stock].is_free()
    }

    pub fn has_usable_holes(&self) -> bool {
        self.part_types.iter().any(|part_type| !part_type.usable_holes.is_empty())
    }

    /// No more than this area of parts fits in a container.
    pub fn capacity(&self, container: Container) -> f64 {
        let StockType { capacity, walls, .. } = self.stock_types[container.stock_type as usize];
        capacity.min((container.end - walls.min.x) * walls.size().y)
    }

    /// How many of each part type there are among `pieces`.
    pub fn counts(&self, pieces: &[Piece]) -> Vec<u32> {
        let mut counts = vec![0; self.part_types.len()];
        pieces.iter().for_each(|piece| counts[self.part_number(piece)] += 1);
        counts
    }

    pub fn area_of(&self, pieces: &[Piece]) -> f64 {
        pieces.iter().map(|piece| self.part_type(piece).area).sum()
    }

    /// The positions that a stock type's forbidden region and pins rule out, from the region's origin. The forbidden
    /// side is on the left of each contour.
    pub fn forbidden_positions(&self, stock_type: &StockType, orientation: u32, level: LevelOfDetail) -> Vec<Contour> {
        let Some(region) = &stock_type.forbidden else { return Vec::new() };
        let (orientation, grid) = (&self.orientations[orientation as usize], self.tolerances.grid);
        let number = orientation.part_type as usize;
        let (part_type, part) = (&self.part_types[number], &self.job.parts[number]);
        let [bare, with_margin, with_gap] = [PartType::bare, PartType::with_margin, PartType::with_gap]
            .map(|shape| shape(part_type, level).transformed(&orientation.transform));
        let zones = self.job.stock[stock_type.stock].zones.iter().zip(&region.zones);
        let barred_zones = zones.filter(|(zone, _)| !part.may_lie_on(zone)).map(|(_, shapes)| (shapes, &bare));
        let obstacles = region.defects.iter().map(|defect| (defect, &with_margin)).chain(barred_zones);
        let mut blocked: Vec<Contour> =
            obstacles.flat_map(|(fixed, moving)| no_fit(&fixed[level as usize], moving, grid)).collect();
        let mut around_pins: BTreeMap<u32, Vec<Contour>> = BTreeMap::new();
        for (_, pin) in &stock_type.pins {
            let around = around_pins.entry(pin.orientation).or_insert_with(|| {
                let fixed = self.part_type(pin).with_gap(level).transformed(&self.orientation(pin).transform);
                no_fit(&fixed, &with_gap, grid)
            });
            let offset = pin.position - region.origin;
            blocked.extend(around.iter().map(|contour| contour.iter().map(|&point| point + offset).collect()));
        }
        let contours =
            |polygons: Vec<Polygon>| polygons.iter().flat_map(Polygon::contours).cloned().collect::<Vec<_>>();
        if region.window.is_none() {
            return contours(grid.union(&blocked));
        }
        let edges = region.boundary[level as usize].iter();
        let inside = edges.flat_map(|edge| inner_fit(edge, &with_margin.outline, grid)).collect();
        let mut free = contours(grid.difference(&contours(inside), &blocked));
        free.iter_mut().for_each(|contour| contour.reverse());
        free
    }

    /// A piece at the leftmost position that an orientation has on an empty sheet, if it has any.
    pub fn leftmost_piece(&self, orientation: u32, stock_type: u32) -> Option<Piece> {
        let inner_fit = self.inner_fit(orientation, self.whole_container(stock_type));
        if let Some(lattice) = self.first_match_lattice(orientation, stock_type) {
            let within = lattice.within(inner_fit).filter(|_| self.has_position(inner_fit))?;
            let position = self.leftmost_on_pattern(orientation, self.stock_type(stock_type), &lattice, within)?;
            return Some(Piece::new(orientation, position));
        }
        let (stock_type, Bounds { min, max }) = (&self.stock_types[stock_type as usize], inner_fit);
        if !self.has_position(inner_fit) {
            return None;
        }
        let Some(region) = &stock_type.forbidden else { return Some(Piece::new(orientation, min)) };
        let corners = self.forbidden_positions(stock_type, orientation, LevelOfDetail::Fine).into_iter().flatten();
        let corners = corners.map(|corner| corner + region.origin);
        let position = if region.window.is_some() {
            let leftmost = corners.min_by(|first, second| first.x.total_cmp(&second.x))?;
            Point::new(leftmost.x.min(max.x).max(min.x), leftmost.y.min(max.y).max(min.y))
        } else {
            Point::new(corners.map(|corner| corner.x).fold(min.x, f64::max), min.y)
        };
        Some(Piece::new(orientation, position))
    }
}
