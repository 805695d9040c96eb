//! The raster against slow twins and values worked by hand.

use nestling::geometry::bitmap::{
    Bitmap, Cell, CellLabel, Exterior, Hole, HoleMap, Mask, OverlapScanner, OverlapTest, TILE_COLUMNS,
};
use nestling::geometry::polygon::signed_area;
use nestling::geometry::{Point, Polygon};
use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

fn polygon(corners: &[(f64, f64)]) -> Polygon {
    Polygon::solid(corners.iter().map(|&(x, y)| Point::new(x, y)).collect())
}

/// The first line is the top row.
fn drawn(lines: &[&str]) -> Bitmap {
    let mut bitmap = Bitmap::new(lines[0].len(), lines.len());
    for (y, line) in lines.iter().rev().enumerate() {
        line.match_indices('#').for_each(|(x, _)| bitmap.fill(x, y..y + 1));
    }
    bitmap
}

#[test]
fn a_cell_is_set_if_the_shape_meets_any_of_it() {
    let wedge = polygon(&[(0.1, 0.1), (3.9, 0.1), (0.1, 2.2)]);
    assert_eq!(Bitmap::rasterise(&wedge, 4, 3), drawn(&["#...", "###.", "####"]));
    let hair = polygon(&[(0.1, 1.1), (3.9, 1.1), (3.9, 1.2)]);
    assert_eq!(Bitmap::rasterise(&hair, 4, 3), drawn(&["....", "####", "...."]));
    let mut frame = polygon(&[(0.1, 0.1), (3.9, 0.1), (3.9, 2.9), (0.1, 2.9)]);
    frame.holes.push(polygon(&[(0.9, 0.9), (0.9, 2.1), (2.9, 2.1), (2.9, 0.9)]).outline);
    assert_eq!(Bitmap::rasterise(&frame, 4, 3), drawn(&["####", "#.##", "####"]));
}

#[test]
fn all_overlap_tests_find_the_same_places() {
    let slab = polygon(&[(0.1, 0.1), (29.9, 0.1), (29.9, 69.9), (12.0, 40.0), (0.1, 69.9)]);
    let chip = polygon(&[(0.1, 0.1), (4.9, 0.1), (0.1, 3.9)]);
    let masks = [Bitmap::rasterise(&slab, 30, 70), Bitmap::rasterise(&chip, 5, 4)].map(|cells| Mask::new(cells, 5));
    let mut random = Xoshiro256PlusPlus::seed_from_u64(1);
    let mut occupied = Bitmap::new(140, 200);
    // Chips are small enough to lie wholly inside the slab, where only its inner points meet them.
    for mask in [0, 1, 1, 1, 1, 1, 1] {
        let at = Cell { x: random.random_range(0..100u32) as usize, y: random.random_range(0..130u32) as usize };
        if !occupied.meets(&masks[mask].cells, at) {
            occupied.toggle(&masks[mask].cells, at);
        }
    }
    for (number, mask) in masks.iter().enumerate() {
        let is_free = |at: &Cell| mask.cells.cells().all(|cell| !occupied.get(at.x + cell.x, at.y + cell.y));
        let expected: Vec<Cell> = (0..96).flat_map(|x| (3..131).map(move |y| Cell { x, y })).filter(is_free).collect();
        assert!((100..96 * 128 - 100).contains(&expected.len()));
        for test in [OverlapTest::Matrix, OverlapTest::Perimeter, OverlapTest::List, OverlapTest::Words] {
            let (mut scanner, mut found) = (OverlapScanner::new(test, &masks), Vec::new());
            for x in (0..96).step_by(TILE_COLUMNS) {
                scanner.find(&occupied, number, (x..x + TILE_COLUMNS, 3..131), |at| {
                    found.push(at);
                    false
                });
            }
            assert!(found == expected, "{test:?}");
            assert!(found.iter().all(|&at| scanner.is_free(&occupied, number, at)), "{test:?}");
        }
    }
}

#[test]
fn the_point_that_overlapped_is_asked_first_next_time() {
    let masks = [Mask::new(drawn(&["######"; 6]), 6)];
    let mut occupied = Bitmap::new(20, 20);
    occupied.fill(5, 5..6);
    let efforts = |test| {
        let mut scanner = OverlapScanner::new(test, &masks);
        [(); 2].map(|()| {
            assert!(!scanner.is_free(&occupied, 0, Cell::default()));
            std::mem::take(&mut scanner.effort)
        })
    };
    let [first, again] = efforts(OverlapTest::Perimeter);
    assert!(first > 1 && again == first);
    assert_eq!(efforts(OverlapTest::List), [first, 1]);
}

#[test]
fn a_flood_measures_voids_at_the_edge_and_inside_parts() {
    let occupied = drawn(&["..#.....", "#####...", "#..##.#.", "#.###.#.", "#######."]);
    let labelled = |outside| {
        let mut holes = HoleMap::default();
        holes.label_components(&occupied, Cell { x: 100, y: 5 }, 7, outside);
        holes
    };
    let areas = |holes: &HoleMap| holes.list.iter().map(|hole| hole.area).collect::<Vec<_>>();
    let (flooded, shaded, notch) = (labelled(Exterior::Flooded), labelled(Exterior::PastProfile), Cell { x: 5, y: 1 });
    assert_eq!((areas(&flooded), flooded.label_at(&occupied, notch)), (vec![2, 3], CellLabel::Outside));
    assert_eq!((areas(&shaded), shaded.label_at(&occupied, notch)), (vec![2, 3, 2], CellLabel::Hole(2)));
    assert_eq!(flooded.list[1], Hole { area: 3, columns: 1..3, rows: 1..3 });
    assert_eq!(flooded.label_at(&occupied, Cell { x: 0, y: 0 }), CellLabel::Solid);
    assert_eq!(flooded.contours(1).iter().map(|contour| signed_area(contour)).collect::<Vec<_>>(), [3.0]);
}
