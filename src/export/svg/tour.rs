//! The order in which a pen draws its runs, chosen so that it travels little while it is up.

use super::shape::{SvgShape, append};
use glam::DVec2;
use rstar::RTree;
use rstar::primitives::GeomWithData;

/// A run's number, and whether it is drawn from its end.
type Stop = (usize, bool);

/// The total distance from the end of each run to the start of the next.
pub fn travel(runs: &[SvgShape]) -> f64 {
    let hops = runs.windows(2);
    hops.map(|hop| hop[0].end().distance(hop[1].start())).sum()
}

/// Reorders the runs, unless that would lengthen the travel. Runs that then meet end to start are joined.
pub fn toured(runs: Vec<SvgShape>, tolerance: f64) -> Vec<SvgShape> {
    let (visits, travelled) = nearest_first(&runs);
    if travelled > travel(&runs) {
        return runs;
    }
    let mut waiting: Vec<Option<SvgShape>> = runs.into_iter().map(Some).collect();
    let mut tour = Vec::new();
    for (number, is_reversed) in visits {
        let mut run = waiting[number].take().expect("each run is visited once");
        if is_reversed {
            run.points.reverse();
        }
        append(&mut tour, run, tolerance);
    }
    tour
}

/// The greedy nearest-neighbour tour from the first run, and the distance that it travels.
fn nearest_first(runs: &[SvgShape]) -> (Vec<Stop>, f64) {
    let entry = |(number, is_reversed): Stop| -> DVec2 {
        if is_reversed {
            runs[number].end()
        } else {
            runs[number].start()
        }
    };
    let marker = |visit: Stop| GeomWithData::new(entry(visit).to_array(), visit);
    let others = (1..runs.len()).flat_map(|number| [(number, false), (number, true)]);
    let mut ends = RTree::bulk_load(others.map(marker).collect());
    let mut visits = Vec::with_capacity(runs.len());
    let mut travelled = 0.0;
    let mut next = (!runs.is_empty()).then_some((0, false));
    while let Some(visit @ (number, is_reversed)) = next {
        visits.push(visit);
        let exit = (number, !is_reversed);
        ends.remove(&marker(exit));
        next = (ends.pop_nearest_neighbor(entry(exit).to_array())).map(|end| end.data);
        travelled += next.map_or(0.0, |next| entry(next).distance(entry(exit)));
    }
    (visits, travelled)
}
