//! Merges runs across their smallest gaps, which adds the fewest unwanted indices.

use std::ops::Sub;

/// Leaves at most `max_runs` runs, which must be 1 or more. Each run is `[first, last]`, and they are sorted.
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
    // Every gap below `limit` closes, and so do this many of the gaps equal to it.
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
