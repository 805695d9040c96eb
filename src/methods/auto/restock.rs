//! Cheaper sets of sheets that might hold the same pieces.

use rand::RngExt;

use super::shrink::is_less;
use crate::instance::{Arrangement, Instance, Piece, Sheet};
use crate::search::Random;

const PROPOSALS: u32 = 60;

/// Sheets given up for fewer or cheaper ones.
pub struct Restock<'a> {
    /// The sheets that stay.
    pub kept: Vec<&'a Sheet>,
    /// The new containers, with the pieces of the sheets given up.
    pub arrangement: Arrangement,
}

/// Draws exchanges of up to three sheets for up to three stock types, and takes about the roomiest that saves money.
///
/// `stock_types` says how many of each may be used in all.
pub fn propose<'a>(
    sheets: &'a [Sheet],
    stock_types: &[u32],
    instance: &Instance,
    random: &mut Random,
) -> Option<Restock<'a>> {
    let stock_type = |number: u32| &instance.stock_types[number as usize];
    let mut spare_stock_types = stock_types.to_vec();
    sheets.iter().for_each(|sheet| {
        spare_stock_types[sheet.stock_type as usize] = spare_stock_types[sheet.stock_type as usize].saturating_sub(1)
    });
    let offered: Vec<u32> = (0..stock_types.len() as u32)
        .filter(|&number| spare_stock_types[number as usize] > 0 && !stock_type(number).is_pinned())
        .collect();
    let filled: Vec<f64> = sheets.iter().map(|sheet| sheet.filled_area(instance)).collect();
    let spare_area =
        sheets.iter().map(|sheet| stock_type(sheet.stock_type).capacity).sum::<f64>() - filled.iter().sum::<f64>();
    let mut best: Option<(f64, Vec<usize>, Vec<u32>)> = None;
    for _ in 0..PROPOSALS {
        // The emptiest sheet is the last, and the easiest to give up.
        let mut given_up: Vec<usize> = (0..random.random_range(1..=3u32))
            .map(|_| {
                sheets.len()
                    - 1
                    - if random.random() { 0 } else { random.random_range(0..sheets.len() as u32) as usize }
            })
            .filter(|&index| !stock_type(sheets[index].stock_type).is_pinned())
            .collect();
        given_up.sort_unstable();
        given_up.dedup();
        let count = if offered.is_empty() { 0 } else { random.random_range(0..=3u32) };
        let taken: Vec<u32> =
            (0..count).map(|_| offered[random.random_range(0..offered.len() as u32) as usize]).collect();
        let old = || given_up.iter().map(|&index| stock_type(sheets[index].stock_type));
        let new = || taken.iter().map(|&number| stock_type(number));
        let is_in_stock = |number: &u32| {
            taken.iter().filter(|other| *other == number).count() as u32 <= spare_stock_types[*number as usize]
        };
        let lost_room = old().map(|stock_type| stock_type.capacity).sum::<f64>()
            - new().map(|stock_type| stock_type.capacity).sum::<f64>();
        let is_cheaper =
            is_less(new().map(|stock_type| stock_type.cost).sum(), old().map(|stock_type| stock_type.cost).sum());
        if !is_cheaper
            || lost_room > spare_area + 1e-6 * stock_type(sheets[0].stock_type).capacity
            || !taken.iter().all(is_in_stock)
        {
            continue;
        }
        // Every piece that has to move makes the attempt harder; the noise lets other exchanges have a turn.
        let moved: f64 = given_up.iter().map(|&index| filled[index]).sum();
        let difficulty = lost_room + 0.1 * moved + random.random::<f64>() * 0.3 * spare_area.min(moved);
        if best.as_ref().is_none_or(|(least, ..)| difficulty < *least) {
            best = Some((difficulty, given_up, taken));
        }
    }
    let (_, given_up, taken) = best?;
    let mut arrangement = Arrangement {
        containers: taken.iter().map(|&number| instance.whole_container(number)).collect(),
        pieces: Vec::new(),
    };
    for (container, &index) in (0..).zip(&given_up) {
        // From one clean rectangle to another, the old places are a better start than none.
        let is_like = |number: &u32| {
            stock_type(*number).forbidden.is_none() && stock_type(sheets[index].stock_type).forbidden.is_none()
        };
        let stays = |piece: &Piece| {
            taken.get(container as usize).is_some_and(|number| {
                is_like(number)
                    && piece.position.x <= stock_type(*number).walls.max.x
                    && piece.position.y <= stock_type(*number).walls.max.y
            })
        };
        let moved = |piece: &Piece| {
            if stays(piece) { Piece { container, ..*piece } } else { Piece::unplaced(piece.orientation) }
        };
        arrangement.pieces.extend(sheets[index].pieces.iter().map(moved));
    }
    let kept = (0..sheets.len()).filter(|index| !given_up.contains(index)).map(|index| &sheets[index]).collect();
    Some(Restock { kept, arrangement })
}
