//! Weighs whether the closed lines of a colour are holes or artwork to engrave.

use std::collections::{BTreeMap, BTreeSet};

use super::borders::Borders;
use super::containment::ContainmentNode;
use super::contour::ClosedContour;
use super::doubts::Doubt;
use super::roles::RoleSource;
use super::{Answer, Context, QuestionKind};
use crate::geometry::Point;
use crate::model::{Colour, Style};

/// From so many shapes within the holes of a colour on, it may be artwork.
const FEW_ISLANDS: usize = 3;
/// From so many on, it probably is.
const MANY_ISLANDS: usize = 12;

pub fn colour_doubt(colour: Option<Colour>, reason: &str) -> Doubt {
    let name = colour.map_or_else(|| "another colour".into(), |colour| colour.to_string());
    let answers = [(Answer::Cut, "Cut them"), (Answer::Engrave, "Engrave them")];
    Doubt::new(format!("what is drawn in {name} {reason}. Are such lines cut or engraved?"), &answers)
}

#[derive(Default)]
struct Use {
    first: Option<Point>,
    /// Shapes that would fall out of its holes, and have no outline's colour.
    islands: usize,
    /// Whether a part has no other holes, so that it may simply be the colour of holes.
    serves_for_holes: bool,
}

/// Of the colours that lie on parts of another colour, those to engrave.
pub fn engraved_colours(
    contours: &[ClosedContour],
    nodes: &[ContainmentNode],
    borders: &Borders,
    mostly_open: &BTreeSet<&Style>,
    context: &mut Context,
) -> BTreeSet<Option<Colour>> {
    // On a dark screen, white is the black of paper.
    let ink = |colour: Colour| if colour == Colour::WHITE { Colour([0; 3]) } else { colour };
    let colour = |at: usize| context.style(contours[at].stroke).colour.map(ink);
    // For each contour, the outermost one around it that is no border, and how deep it lies in that.
    let mut places: Vec<(usize, usize)> = Vec::with_capacity(nodes.len());
    for (index, node) in nodes.iter().enumerate() {
        let parent = node.parent.filter(|parent| !borders.contains_key(parent));
        places.push(
            parent.map_or((index, 0), |at| (places[at].0, places[at].1 + usize::from(contours[at].flaw.is_none()))),
        );
    }
    let inner =
        || (0..nodes.len()).filter(|at| places[*at].1 > 0 && !nodes[*at].is_duplicate && contours[*at].flaw.is_none());
    let with_holes: BTreeSet<usize> =
        inner().filter(|at| colour(*at) == colour(places[*at].0)).map(|at| places[at].0).collect();
    let mut uses: BTreeMap<Option<Colour>, Use> = BTreeMap::new();
    for index in inner().filter(|at| colour(*at) != colour(places[*at].0)) {
        let ((outline, depth), stroke) = (places[index], contours[index].stroke);
        let is_open_to_doubt = context.assignment(stroke).source == RoleSource::Default
            && !context.is_only_filled(stroke)
            && !mostly_open.contains(context.style(stroke));
        if is_open_to_doubt {
            let used = uses.entry(colour(index)).or_default();
            used.first.get_or_insert(contours[index].start());
            used.serves_for_holes |= !with_holes.contains(&outline);
            if let Some(hole) = nodes[index].parent.filter(|_| depth == 2) {
                uses.entry(colour(hole)).and_modify(|used| used.islands += 1);
            }
        }
    }
    let is_engraved = |(colour, used): &(Option<Colour>, Use)| {
        let doubt = || match used.islands {
            ..FEW_ISLANDS => colour_doubt(*colour, "lies on a part whose holes have another colour"),
            islands => colour_doubt(*colour, "would drop small pieces out of a part")
                .preferring(if islands < MANY_ISLANDS { Answer::Cut } else { Answer::Engrave }),
        };
        (used.islands >= FEW_ISLANDS || !used.serves_for_holes)
            && context.decide(QuestionKind::Colours, used.first.unwrap_or_default(), doubt) == Answer::Engrave
    };
    uses.into_iter().filter(is_engraved).map(|(colour, _)| colour).collect()
}
