//! The side of a cell: as the user set it, or fine enough for the parts and coarse enough for memory.

use crate::geometry::polygon::perimeter;
use crate::instance::{Instance, LevelOfDetail};
use crate::model::Error;
use crate::model::limits::LENGTH;
use crate::search::{Options, Setting, SettingValues};

pub const RESOLUTION: Setting = Setting {
    key: "resolution",
    summary: "The side of a cell, in the job's units. Without it, a round size is chosen to suit the parts.",
    values: SettingValues::Number { least: 1e-9, most: LENGTH, whole: false },
    default: None,
};

/// These limits keep a worker within some tens of megabytes, and each of its steps short.
const MOST_CELLS: f64 = 6e7;
const MOST_ROWS: f64 = 16_000.0;
const MOST_TEST_POINTS: f64 = 4e6;
/// Of one mask's points times the stock's rows, which bounds the cost of searching one tile of columns.
const MOST_TILE_EFFORT: f64 = 1e8;

/// The holes are found anew after every part, so the time grows with the square of the parts on one piece of stock
/// times the cells along a part. That product is kept below this, as far as `COARSEST` allows.
const PARTS_TIMES_FINENESS: f64 = 4e4;
const COARSEST: f64 = 10.0;

/// Round sides let round coordinates fall on the borders of cells, where they lose nothing.
const ROUND_SIDES: [f64; 4] = [1.0, 2.0, 2.5, 5.0];

pub fn choose(options: &Options, instance: &Instance, part_types: &[usize], fineness: f64) -> Result<f64, Error> {
    let estimate = MemoryEstimate::of(instance, part_types);
    let least = round_sides().find(|&cell| estimate.allows(cell)).unwrap_or(f64::MAX);
    match RESOLUTION.number(options)? {
        Some(cell) if estimate.allows(cell) => Ok(cell),
        Some(cell) => {
            let cause = format!("a resolution of {cell} makes a raster beyond the limit of memory.");
            Err(Error::new(cause, format!("Give {least} or more, or leave it out.")).at("settings.resolution"))
        }
        None => {
            let wanted = instance.typical_size / (PARTS_TIMES_FINENESS / estimate.parts).clamp(COARSEST, fineness);
            Ok(round_sides().take_while(|&cell| cell <= wanted).fold(least, f64::max))
        }
    }
}

fn round_sides() -> impl Iterator<Item = f64> {
    (-12i32..=15).flat_map(|power| {
        let scale = 10u64.pow(power.unsigned_abs()) as f64;
        ROUND_SIDES.map(|side| if power < 0 { side / scale } else { side * scale })
    })
}

/// The sizes from which the raster's memory follows, in the job's units.
#[derive(Default)]
struct MemoryEstimate {
    /// On one piece of stock.
    parts: f64,
    width: f64,
    /// Of the stock that will be used, and the boxes of all orientations.
    area: f64,
    /// The longer side of the smallest orientation.
    spacing: f64,
    /// The perimeter and the area of all orientations together, and of the largest.
    total: (f64, f64),
    largest: (f64, f64),
}

impl MemoryEstimate {
    fn of(instance: &Instance, part_types: &[usize]) -> Self {
        let (gap, stock_types) = (instance.spacing.gap, &instance.stock_types);
        let width = stock_types.iter().map(|stock_type| stock_type.walls.size().y + gap).fold(0.0, f64::max);
        let mut estimate = Self { width, spacing: f64::INFINITY, ..Self::default() };
        let (mut all_boxes, mut longest) = (0.0, 0.0f64);
        for part_type in part_types.iter().map(|&part_type| &instance.part_types[part_type]) {
            let spaced = part_type.with_gap(LevelOfDetail::Fine);
            let (length, area) = (spaced.contours().map(|contour| perimeter(contour)).sum::<f64>(), spaced.area());
            estimate.largest = (estimate.largest.0.max(length), estimate.largest.1.max(area));
            let mut largest_box = 0.0f64;
            for &orientation in &part_type.orientations {
                let size = instance.orientations[orientation as usize].bounds.grown(gap / 2.0).size();
                (largest_box, longest) = (largest_box.max(size.x * size.y), longest.max(size.x));
                estimate.area += size.x * size.y;
                estimate.spacing = estimate.spacing.min(size.x.max(size.y));
                estimate.total = (estimate.total.0 + length, estimate.total.1 + area);
            }
            all_boxes += largest_box * f64::from(part_type.demand);
            estimate.parts += f64::from(part_type.demand);
        }
        let in_hand: f64 =
            stock_types.iter().map(|stock_type| stock_type.capacity * f64::from(stock_type.available)).sum();
        estimate.area += (2.0 * all_boxes).min(in_hand) + 2.0 * longest * width;
        let largest_stock_type = stock_types.iter().map(|stock_type| stock_type.capacity).fold(0.0, f64::max);
        estimate.parts =
            estimate.parts.min(largest_stock_type / (instance.typical_size * instance.typical_size)).max(1.0);
        estimate
    }

    fn allows(&self, cell: f64) -> bool {
        let spacing = (self.spacing - 2.0 * cell).max(cell);
        let test_points = |(length, area): (f64, f64)| (1.5 * length + 2.0 * area / spacing) / cell;
        let rows = self.width / cell;
        rows <= MOST_ROWS
            && self.area / (cell * cell) <= MOST_CELLS
            && test_points(self.total) <= MOST_TEST_POINTS
            && test_points(self.largest) * rows <= MOST_TILE_EFFORT
    }
}
