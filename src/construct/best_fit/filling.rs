//! Fills one window of a sheet by best fit: of all the positions of the parts in hand, the snuggest is taken.

use std::f64::consts::FRAC_PI_4;

use super::contact::{Boundary, ContactSearch, ShapePair};
use super::erosion::{CellRange, ceiling};
use super::free_positions::{FreeCorner, FreePositions};
use super::joining_rule::{JoinedWindow, Offer};
use super::raster::WindowRaster;
use super::shapes::{Clearance, RasterShapes, StockObstacle};
use crate::geometry::{Bounds, CompactSort, Point};
use crate::instance::{LinkPhase, Piece, Sheet};
use crate::model::Zone;

/// The exact search looks so many cells to each side of a raster's corner, which is as far as the raster errs.
const SEARCH_RADIUS: f64 = 2.0;

/// Where a corner is open or blocked on both sides, the piece is pushed to the left and down.
const DEFAULT_PUSH: Point = Point::new(-0.4, -0.3);

/// The exact search keeps edges apart by this share of the contact depth, so that no test rests on rounding.
pub const CLEARANCE: f64 = 0.02;

/// Of a part with more orientations, about so many are tried beside its quarter turns.
const MOST_ORIENTATIONS: usize = 24;

/// Zones get rasters for so many values of `min_grade`. Further ones are left to the exact search, which is slower.
const MOST_GRADES: usize = 12;

/// The raster's count of the free area may fall short by this factor, and by a cell along two sides of a narrow room.
const AREA_ERROR: f64 = 1.05;

/// A part that takes this share of a hole is put into it at once.
const TIGHT_FILL: f64 = 0.85;

/// Copies of a part type that may be placed.
pub struct Request {
    pub part_type: usize,
    pub copies: u32,
    pub bonus: f32,
}

struct FixedShape<'a> {
    boundary: &'a Boundary,
    offset: Point,
    bounds: Bounds,
    clearance: Clearance,
    /// A zone hinders only the parts that may not lie on it.
    zone: Option<&'a Zone>,
}

/// An orientation that competes for the next placement.
struct Contender<'a> {
    request: usize,
    orientation: u32,
    inner_fit: Bounds,
    positions: FreePositions<'a>,
    /// Where cuts are shared: a corner's column and row, and its exact position, until a piece is placed near that.
    offer: Option<([usize; 2], Offer)>,
}

impl Contender<'_> {
    fn offer_at(&self, corner: FreeCorner) -> Option<Offer> {
        self.offer.filter(|(cell, _)| *cell == [corner.column, corner.row]).map(|(_, offer)| offer)
    }
}

pub struct WindowFilling<'a> {
    shapes: &'a RasterShapes<'a>,
    window: Bounds,
    stock_type: u32,
    link_phases: Vec<LinkPhase>,
    choices: usize,
    /// For each column.
    pull: f32,
    raster: WindowRaster,
    /// For each `min_grade` met so far, the zones that it bars and that the raster lacks.
    barred_zones: Vec<(Option<f64>, WindowRaster)>,
    fixed: Vec<FixedShape<'a>>,
    contact: ContactSearch,
    /// Where cuts are shared, this makes positions exact.
    joined: Option<Box<dyn JoinedWindow + 'a>>,
    /// The highest bonus first. Those from `next_request` on have not been looked at.
    requests: Vec<Request>,
    next_request: usize,
    contenders: Vec<Contender<'a>>,
    /// The boxes and areas of the holes of the latest pieces, which have yet to be tried for a tight fit.
    new_holes: Vec<(Bounds, f64)>,
    /// No square of this level or a higher one is free.
    blocked_level: usize,
    free_area: f64,
    pub placed: Vec<Piece>,
    /// Its effort so far, in look-ups of a square or their like.
    pub steps: u64,
}

impl<'a> WindowFilling<'a> {
    /// New pieces lie within both `window` and the sheet's walls.
    pub fn new(
        shapes: &'a RasterShapes<'a>,
        sheet: &Sheet,
        window: Bounds,
        mut requests: Vec<Request>,
        choices: usize,
        pull: f32,
    ) -> Self {
        let (instance, stock_type) = (shapes.instance, shapes.instance.stock_type(sheet.stock_type));
        let window = window.intersection(stock_type.walls);
        let seen = window.grown(shapes.padding);
        requests.compact_sort_by(|one, other| other.bonus.total_cmp(&one.bonus));
        let mut filling = Self {
            shapes,
            window,
            stock_type: sheet.stock_type,
            link_phases: instance.link_phases(sheet.stock_type, &mut sheet.pieces.iter()),
            choices,
            pull: pull * (shapes.cell / window.size().y) as f32,
            raster: WindowRaster::new(seen, stock_type.walls.grown(instance.spacing.gap / 2.0), shapes.cell),
            barred_zones: Vec::new(),
            fixed: Vec::new(),
            contact: ContactSearch::default(),
            joined: shapes.joining.map(|rule| rule.open(sheet, seen)),
            steps: (3 * requests.len() + sheet.pieces.len() + instance.part_types.len() / 4) as u64,
            requests,
            next_request: 0,
            contenders: Vec::new(),
            new_holes: Vec::new(),
            blocked_level: usize::MAX,
            free_area: 0.0,
            placed: Vec::new(),
        };
        filling.add_stock_obstacles(sheet.stock_type, seen);
        for piece in sheet.pieces.iter().chain(stock_type.pins.iter().map(|(_, pin)| pin)) {
            if seen.meets(instance.orientation(piece).collision_bounds.translated(piece.position)) {
                filling.add_piece(piece);
            }
        }
        let all = filling.raster.all();
        filling.refresh(&all);
        filling.free_area = f64::from(filling.raster.free.0[0].count(&all)) * shapes.cell * shapes.cell;
        filling
    }

    fn add_stock_obstacles(&mut self, stock_type: u32, seen: Bounds) {
        let (shapes, instance) = (self.shapes, self.shapes.instance);
        let zones = &instance.job.stock[instance.stock_type(stock_type).stock].zones;
        // Footprints include half the gap. Shifted copies of an edge or a defect make up the rest of the margin.
        let lacking = instance.spacing.margin - instance.spacing.gap / 2.0;
        let shifts = (0..8).map(|eighth| Point::at_angle(f64::from(eighth) * FRAC_PI_4) * lacking);
        for &StockObstacle { ref boundary, offset, zone } in shapes.stock_obstacles(stock_type) {
            let (bounds, zone) = (boundary.bounds.translated(offset), zone.map(|number| &zones[number]));
            if !seen.grown(instance.spacing.margin).meets(bounds) {
                continue;
            }
            let clearance = if zone.is_some() { Clearance::None } else { Clearance::Margin };
            self.fixed.push(FixedShape { boundary, offset, bounds, clearance, zone });
            // A zone that some part may lie on gets a raster apart, for the others.
            if zone.is_none_or(|zone| !instance.job.parts.iter().any(|part| part.may_lie_on(zone))) {
                let shifts = shifts.clone().filter(|_| zone.is_none() && lacking > shapes.cell / 2.0);
                shifts.chain([Point::default()]).for_each(|shift| _ = self.draw(boundary, offset + shift));
            }
        }
    }

    fn add_piece(&mut self, piece: &Piece) -> CellRange {
        let (boundary, offset) = (self.shapes.boundary(piece.orientation, Clearance::Gap), piece.position);
        let bounds = boundary.bounds.translated(offset);
        self.fixed.push(FixedShape { boundary, offset, bounds, clearance: Clearance::Gap, zone: None });
        self.draw(boundary, offset)
    }

    fn draw(&mut self, boundary: &Boundary, offset: Point) -> CellRange {
        let cells = self.raster.draw(boundary.edges_at(offset), boundary.bounds.translated(offset));
        self.steps += 20 + 3 * cells.columns.len() as u64;
        cells
    }

    fn refresh(&mut self, changed: &CellRange) {
        self.raster.refresh(changed);
        self.steps += 100 + ((changed.columns.len() + 32) * (changed.rows.len() + 32) / 16) as u64;
    }

    /// Looks at one more part type, places one piece or rules out one position, and says whether there is more to try.
    pub fn step(&mut self) -> bool {
        if let Some(hole) = self.new_holes.pop() {
            self.fill_tight_hole(hole);
            return true;
        }
        if self.contenders.len() < self.choices && self.next_request < self.requests.len() {
            self.open_request();
            return true;
        }
        let hoped_reward = self.shapes.joining.map_or(0.0, |rule| rule.hoped_reward());
        let scores = self.contenders.iter().enumerate().filter_map(|(index, contender)| {
            let corner = contender.positions.best?;
            let reward = contender.offer_at(corner).map_or(hoped_reward, |offer| offer.reward);
            Some((corner.score + self.requests[contender.request].bonus + reward, index, corner))
        });
        let Some((_, index, corner)) = scores.reduce(|best, next| if next.0 > best.0 { next } else { best }) else {
            return false;
        };
        let known = self.contenders[index].offer_at(corner);
        match known.or_else(|| self.exact_position(index, corner)) {
            // It competes again, with its true reward.
            Some(offer) if known.is_none() && self.joined.is_some() => {
                self.contenders[index].offer = Some(([corner.column, corner.row], offer));
            }
            Some(Offer { position, .. }) => {
                self.place(self.contenders[index].request, Piece::new(self.contenders[index].orientation, position))
            }
            None => self.contenders[index].positions.reject(&self.raster, corner),
        }
        self.steps += self.contenders.iter_mut().map(|own| 1 + std::mem::take(&mut own.positions.steps)).sum::<u64>();
        self.contenders.retain(|contender| contender.positions.best.is_some());
        true
    }

    /// The raster misses a part that only just fits a hole, and a hole that is smaller than its cells, so those go
    /// straight to the exact search.
    fn fill_tight_hole(&mut self, (hole, area): (Bounds, f64)) {
        let (instance, reach) = (self.shapes.instance, 2.0 * SEARCH_RADIUS * self.shapes.cell);
        let least_area = if hole.size().x.max(hole.size().y) <= reach { 0.0 } else { TIGHT_FILL * area };
        self.steps += self.requests.len() as u64 / 4;
        for request in 0..self.requests.len() {
            let part_type = &instance.part_types[self.requests[request].part_type];
            if self.requests[request].copies == 0 || !(least_area..=area).contains(&part_type.outer_area) {
                continue;
            }
            for &orientation in part_type.orientations.iter().take(MOST_ORIENTATIONS) {
                let turned = &instance.orientations[orientation as usize];
                let inner_fit = turned.inner_fit(hole.grown(-instance.spacing.gap / 2.0).intersection(self.window));
                let within = Bounds { max: inner_fit.clamp(inner_fit.max), ..inner_fit };
                if instance.has_position(inner_fit)
                    && within.size().x.max(within.size().y) <= reach
                    && let Some(Offer { position, .. }) = self.offer(request, orientation, [within; 2], DEFAULT_PUSH)
                {
                    self.new_holes.extend((least_area == 0.0).then_some((hole, area)));
                    return self.place(request, Piece::new(orientation, position));
                }
            }
        }
    }

    fn place(&mut self, request: usize, piece: Piece) {
        let instance = self.shapes.instance;
        let turn = instance.orientation(&piece).transform;
        self.new_holes.extend(instance.part_type(&piece).usable_holes.iter().map(|&(Bounds { min, max }, area)| {
            let corners = [min, max, Point::new(min.x, max.y), Point::new(max.x, min.y)];
            (Bounds::around(corners.map(|corner| turn.apply(corner) + piece.position)), area)
        }));
        self.requests[request].copies -= 1;
        self.contenders.retain(|contender| self.requests[contender.request].copies > 0);
        self.free_area -= instance.part_type(&piece).area;
        let changed = self.add_piece(&piece);
        self.refresh(&changed);
        self.contenders.iter_mut().for_each(|contender| contender.positions.update(&self.raster, &changed));
        self.placed.push(piece);
        if let (Some(joined), Some(rule)) = (&mut self.joined, self.shapes.joining) {
            joined.add(piece);
            let bounds =
                |orientation: u32, at| instance.orientations[orientation as usize].collision_bounds.translated(at);
            let near = bounds(piece.orientation, piece.position).grown(rule.gap() + SEARCH_RADIUS * self.shapes.cell);
            for Contender { orientation, offer, .. } in &mut self.contenders {
                offer.take_if(|(_, offer)| near.meets(bounds(*orientation, offer.position)));
            }
        }
    }

    /// Adds a contender for each orientation of the next request that still has a position.
    fn open_request(&mut self) {
        let (instance, request) = (self.shapes.instance, self.next_request);
        let part_type = &instance.part_types[self.requests[request].part_type];
        self.next_request += 1;
        self.steps += 1;
        let size = part_type
            .orientations
            .first()
            .map_or(Point::default(), |own| instance.orientations[*own as usize].bounds.size());
        let most_area = self.free_area * AREA_ERROR + self.shapes.cell * (size.x + size.y);
        if self.requests[request].copies == 0 || part_type.area > most_area {
            return;
        }
        let stride = part_type.orientations.len().div_ceil(MOST_ORIENTATIONS);
        for (index, &orientation) in part_type.orientations.iter().enumerate() {
            let turned = &instance.orientations[orientation as usize];
            let inner_fit = turned.inner_fit(self.window);
            if instance.has_position(inner_fit) && (index % stride == 0 || turned.degrees % 90.0 == 0.0) {
                // An exact fit may be negative by rounding.
                let max = Point::new(inner_fit.max.x.max(inner_fit.min.x), inner_fit.max.y.max(inner_fit.min.y));
                self.add_contender(request, orientation, Bounds { max, ..inner_fit });
            }
        }
    }

    fn add_contender(&mut self, request: usize, orientation: u32, inner_fit: Bounds) {
        let footprint = self.shapes.footprint(orientation);
        let level = usize::from(footprint.squares[0].level);
        if level >= self.blocked_level {
            return;
        }
        // Far from a matched part's lattice, every cell would be tried in vain.
        let sought = match self.shapes.instance.match_lattice(orientation, self.stock_type, &self.link_phases) {
            Some(lattice) => lattice.within(inner_fit).map(|allowed| allowed.grown(SEARCH_RADIUS * self.shapes.cell)),
            None => Some(inner_fit),
        };
        let Some(sought) = sought.map(|sought| sought.intersection(inner_fit)) else { return };
        let [first, last] = [sought.min, sought.max].map(|corner| self.raster.in_cells(corner + footprint.anchor));
        let range =
            CellRange { columns: ceiling(first.x)..ceiling(last.x) + 1, rows: ceiling(first.y)..ceiling(last.y) + 1 };
        let zones = self.zones_barred_to(self.requests[request].part_type).map(|index| &self.barred_zones[index].1);
        let mut positions = FreePositions::new(footprint, &range, self.pull, &self.raster, zones);
        self.steps += std::mem::take(&mut positions.steps);
        if positions.best.is_some() {
            self.contenders.push(Contender { request, orientation, inner_fit, positions, offer: None });
        } else if self.raster.free.0.get(level).is_none_or(|plane| plane.is_clear()) {
            self.blocked_level = level;
        }
    }

    /// The index among `barred_zones` of those for a part, if the window has any that are barred to it.
    fn zones_barred_to(&mut self, part_type: usize) -> Option<usize> {
        let part = &self.shapes.instance.job.parts[part_type];
        let mut barred =
            self.fixed.iter().filter(|fixed| fixed.zone.is_some_and(|zone| !part.may_lie_on(zone))).peekable();
        let known = self.barred_zones.iter().position(|(grade, _)| *grade == part.min_grade);
        if known.is_some() || barred.peek().is_none() || self.barred_zones.len() == MOST_GRADES {
            return known;
        }
        let seen = self.window.grown(self.shapes.padding);
        let mut raster = WindowRaster::new(seen, seen, self.shapes.cell);
        barred.for_each(|zone| _ = raster.draw(zone.boundary.edges_at(zone.offset), zone.bounds));
        let all = raster.all();
        raster.refresh(&all);
        self.steps += (all.columns.len() * all.rows.len() / 16) as u64;
        self.barred_zones.push((part.min_grade, raster));
        Some(self.barred_zones.len() - 1)
    }

    /// The true corner that a corner on the raster stands for, if there is one.
    fn exact_position(&mut self, index: usize, corner: FreeCorner) -> Option<Offer> {
        let shapes = self.shapes;
        let Contender { request, orientation, inner_fit, ref positions, .. } = self.contenders[index];
        let in_cells = Point::new(corner.column as f64 - 0.5, corner.row as f64 - 0.5);
        let centre = self.raster.origin + in_cells * shapes.cell - positions.footprint.anchor;
        let radius = Point::new(1.0, 1.0) * (SEARCH_RADIUS * shapes.cell);
        let within = Bounds { min: inner_fit.clamp(centre - radius), max: inner_fit.clamp(centre + radius) };
        let push = Point::new(corner.blocked[0].into(), corner.blocked[1].into()) + DEFAULT_PUSH;
        self.offer(request, orientation, [within, inner_fit], push)
    }

    fn offer(
        &mut self,
        request: usize,
        orientation: u32,
        [within, inner_fit]: [Bounds; 2],
        push: Point,
    ) -> Option<Offer> {
        let Some(joined) = &mut self.joined else {
            return self
                .farthest_allowed(request, orientation, within, push)
                .map(|position| Offer { position, reward: 0.0 });
        };
        let offer = joined.offer(orientation, within, inner_fit, push);
        self.steps += joined.take_steps();
        offer
    }

    /// As [`Self::farthest`]. A matched part tries the positions of its lattice around `within` instead: the nearest,
    /// then the next ones against the push. Along a line it may slide by one repeat.
    fn farthest_allowed(&mut self, request: usize, orientation: u32, within: Bounds, push: Point) -> Option<Point> {
        let instance = self.shapes.instance;
        let Some(lattice) = instance.match_lattice(orientation, self.stock_type, &self.link_phases) else {
            return self.farthest(request, orientation, within, push);
        };
        let allowed = lattice.within(instance.orientations[orientation as usize].inner_fit(self.window))?;
        let (nearest, Point { x, y }) = (lattice.nearest(within.centre(), allowed), lattice.repeat);
        let slide = |own: f64, other: f64, size: f64| if own > 0.0 { 0.0 } else { size / 2.0 + other };
        let reach = Point::new(slide(x, y, within.size().x), slide(y, x, within.size().y));
        let back = Point::new(x.copysign(-push.x), y.copysign(-push.y));
        let steps = [Point::default(), Point::new(0.0, back.y), Point::new(back.x, 0.0), back];
        (0..steps.len()).filter(|&index| !steps[..index].contains(&steps[index])).find_map(|index| {
            let centre = nearest + steps[index];
            let within = Bounds { min: allowed.clamp(centre - reach), max: allowed.clamp(centre + reach) };
            self.farthest(request, orientation, within, push)
        })
    }

    /// The free position in `within` that lies farthest in the direction `push`.
    fn farthest(&mut self, request: usize, orientation: u32, within: Bounds, push: Point) -> Option<Point> {
        let (shapes, instance) = (self.shapes, self.shapes.instance);
        let (part, clearance) =
            (&instance.job.parts[self.requests[request].part_type], CLEARANCE * instance.tolerances.contact_depth);
        let pairs = self.fixed.iter().filter_map(|fixed| {
            let moving = shapes.boundary(orientation, fixed.clearance);
            let swept = Bounds { min: within.min + moving.bounds.min, max: within.max + moving.bounds.max };
            let hinders =
                fixed.bounds.meets(swept.grown(clearance)) && !fixed.zone.is_some_and(|zone| part.may_lie_on(zone));
            hinders.then_some(ShapePair { fixed: fixed.boundary, offset: fixed.offset, moving })
        });
        let position = self.contact.farthest(pairs, within, push, clearance);
        self.steps += 20 + (self.fixed.len() as u64 + std::mem::take(&mut self.contact.steps)) / 4;
        position
    }
}
