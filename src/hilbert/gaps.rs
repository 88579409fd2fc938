//! Fewer runs from many: the largest gaps stay, and the others are read in vain.

use std::ops::Sub;

/// `runs` are pairs of first and last, in order. Leaves at most `max_runs`, which is at least 1.
pub fn close_smallest_gaps<T: Copy + Ord + Sub<Output = T>>(
    runs: &mut Vec<[T; 2]>,
    max_runs: usize,
) {
    let excess = runs.len().saturating_sub(max_runs);
    if excess == 0 {
        return;
    }
    let mut gaps: Vec<T> = runs
        .windows(2)
        .map(|pair| pair[1][0] - pair[0][1])
        .collect();
    let (smaller, &mut limit, _) = gaps.select_nth_unstable(excess - 1);
    let mut ties = 1 + smaller.iter().filter(|&&gap| gap == limit).count();
    let mut kept = 0;
    for next in 1..runs.len() {
        let run = runs[next];
        let gap = run[0] - runs[kept][1];
        let is_tie = gap == limit && ties > 0;
        ties -= usize::from(is_tie);
        let stays = gap >= limit && !is_tie;
        let first = if stays { run[0] } else { runs[kept][0] };
        kept += usize::from(stays);
        runs[kept] = [first, run[1]];
    }
    runs.truncate(kept + 1);
}
