//! An in-place MSD radix sort. A second buffer would double the memory that records take.

use rayon::prelude::*;

const RADIX_BITS: u32 = 9;
const BUCKETS: usize = 1 << RADIX_BITS;
/// A comparison sort is quicker for fewer items.
const MIN_RADIX_LENGTH: usize = 1024;

pub fn by_key<T: Send>(items: &mut [T], key: &(impl Fn(&T) -> u64 + Sync)) {
    if items.len() < MIN_RADIX_LENGTH || items.is_sorted_by_key(key) {
        return items.sort_unstable_by_key(key);
    }
    let widen = |(min, max): (u64, u64), key: u64| (min.min(key), max.max(key));
    let (min, max) = items.iter().map(key).fold((u64::MAX, 0), widen);
    let shift = ((max - min).ilog2() + 1).saturating_sub(RADIX_BITS);
    let sizes = distribute(items, |item| {
        ((key(item) - min) >> shift) as usize % BUCKETS
    });
    let mut rest = items;
    let buckets = Vec::from_iter(
        sizes
            .into_iter()
            .filter_map(|size| rest.split_off_mut(..size)),
    );
    buckets
        .into_par_iter()
        .for_each(|bucket| by_key(bucket, key));
}

/// Moves each item into its bucket, and returns the buckets' sizes.
fn distribute<T>(items: &mut [T], bucket_of: impl Fn(&T) -> usize) -> [usize; BUCKETS] {
    let mut sizes = [0; BUCKETS];
    items.iter().for_each(|item| sizes[bucket_of(item)] += 1);
    let (mut next, mut ends, mut total) = ([0; BUCKETS], [0; BUCKETS], 0);
    for bucket in 0..BUCKETS {
        (next[bucket], ends[bucket]) = (total, total + sizes[bucket]);
        total = ends[bucket];
    }
    // Each swap settles one item. The displaced item is left for the next round, so no swap depends on the one before.
    while next != ends {
        for bucket in 0..BUCKETS {
            for place in next[bucket]..ends[bucket] {
                let home = &mut next[bucket_of(&items[place])];
                items.swap(place, *home);
                *home += 1;
            }
        }
    }
    sizes
}

#[test]
fn it_sorts_as_the_standard_library_does() {
    let scattered = |number: u64| number.wrapping_mul(0x9e37_79b9_7f4a_7c15);
    let keys: [fn(u64) -> u64; 4] = [
        |key| key,
        |key| key % 3,
        |key| key >> (key % 64),
        |key| key | !0xfff,
    ];
    for key in keys {
        let mut ours = Vec::from_iter((0..50_000).map(scattered).map(key));
        let mut theirs = ours.clone();
        by_key(&mut ours, &|&key| key);
        theirs.sort_unstable();
        assert!(ours == theirs);
    }
}
