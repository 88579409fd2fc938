//! Records sorted by first position, with an implicit interval tree to find those that overlap a range.

use super::Positions;
use rayon::prelude::*;

/// The number of records, or of smaller groups, in a group of the tree.
const FANOUT: usize = 16;

#[derive(Clone, Copy, Debug)]
pub struct Record {
    pub first: u64,
    /// Inclusive.
    pub last: u64,
    /// A number, or an index into [`Records::categories`]. NaN if the record has no value.
    pub value: f64,
}

pub struct Category {
    pub name: String,
    /// Rank 0 is the category that covers the most positions.
    pub rank: u32,
}

#[derive(Default)]
pub struct Records {
    pub all: Vec<Record>,
    /// Sorted by name.
    pub categories: Vec<Category>,
    /// Indices into `categories`, sorted by rank.
    pub ranking: Vec<u32>,
    pub has_numbers: bool,
    pub has_ranges: bool,
    /// The largest `last` in each group, level by level from the smallest groups up to the root.
    max_lasts: Vec<Vec<u64>>,
    /// What shows of each named record, if narrower ones hide parts of wider ones.
    visible_names: Option<Box<Records>>,
}

impl Records {
    /// If there are `names`, the records' values are indices into them.
    pub fn new(mut all: Vec<Record>, names: Vec<String>, has_ranges: bool) -> Self {
        all.shrink_to_fit();
        super::sort::by_key(&mut all, &|record: &Record| record.first);
        let furthest = |group: &[Record]| group.iter().fold(0, |max, record| record.last.max(max));
        let mut max_lasts: Vec<Vec<u64>> = vec![all.par_chunks(FANOUT).map(furthest).collect()];
        while let Some(groups) = max_lasts.last().filter(|groups| groups.len() > 1) {
            max_lasts.push(
                groups
                    .chunks(FANOUT)
                    .filter_map(|group| group.iter().max().copied())
                    .collect(),
            );
        }
        let has_numbers = names.is_empty() && all.par_iter().any(|record| !record.value.is_nan());
        let mut records = Self {
            all,
            has_numbers,
            has_ranges,
            max_lasts,
            ..Self::default()
        };
        if !names.is_empty() {
            records.sort_categories(names);
        }
        records
    }

    fn sort_categories(&mut self, names: Vec<String>) {
        let mut sorted: Vec<(String, usize)> = names.into_iter().zip(0..).collect();
        sorted.sort_unstable();
        let mut renumbered = vec![0; sorted.len()];
        let mut sizes = vec![0u128; sorted.len()];
        for (new, (name, old)) in sorted.into_iter().enumerate() {
            renumbered[old] = new;
            self.categories.push(Category { name, rank: 0 });
        }
        for record in self.all.iter_mut().filter(|record| !record.value.is_nan()) {
            record.value = renumbered[record.value as usize] as f64;
        }
        let visible = super::nested::visible_parts(&self.all);
        self.visible_names = visible.map(|parts| Box::new(Self::new(parts, Vec::new(), true)));
        for record in self
            .named()
            .all
            .iter()
            .filter(|record| !record.value.is_nan())
        {
            sizes[record.value as usize] += u128::from(record.last - record.first) + 1;
        }
        self.ranking = (0..sizes.len() as u32).collect();
        self.ranking
            .sort_by_key(|&number| std::cmp::Reverse(sizes[number as usize]));
        for (rank, &number) in (0..).zip(&self.ranking) {
            self.categories[number as usize].rank = rank;
        }
    }

    /// The records by which positions get their names.
    pub fn named(&self) -> &Self {
        self.visible_names.as_deref().unwrap_or(self)
    }

    fn count_before(&self, position: u64) -> usize {
        self.all.partition_point(|record| record.first < position)
    }

    /// The largest `last` among the first `count` records.
    pub fn max_last(&self, mut count: usize) -> Option<u64> {
        let mut max = self.all[count - count % FANOUT..count]
            .iter()
            .map(|record| record.last)
            .max();
        for groups in &self.max_lasts {
            count /= FANOUT;
            max = max.max(groups[count - count % FANOUT..count].iter().max().copied());
        }
        max
    }

    pub fn next_data_range(&self, from: u64) -> Option<Positions> {
        let before = self.count_before(from);
        let [first, last] = match self.max_last(before).filter(|&max_lasts| max_lasts >= from) {
            Some(max_lasts) => [from, max_lasts],
            None => self.all.get(before).map(|next| [next.first, next.last])?,
        };
        Some(first.into()..u128::from(last) + 1)
    }

    /// Visits the records that overlap `first..=last`, in the order of their first positions.
    #[inline]
    pub fn for_each_touching(&self, [first, last]: [u64; 2], mut visit: impl FnMut(&Record)) {
        let before = self.count_before(first);
        if self.has_ranges && before > 0 {
            self.visit_overlapping(self.max_lasts.len() - 1, 0, before, first, &mut visit);
        }
        self.all[before..]
            .iter()
            .take_while(|record| record.first <= last)
            .for_each(visit);
    }

    /// Visits the records of a group that are among the first `count` and end at or after `position`.
    fn visit_overlapping(
        &self,
        level: usize,
        group: usize,
        count: usize,
        position: u64,
        visit: &mut impl FnMut(&Record),
    ) {
        let start = group * FANOUT.pow(level as u32 + 1);
        if start >= count || self.max_lasts[level][group] < position {
            return;
        }
        let Some(below) = level.checked_sub(1) else {
            let records = &self.all[start..count.min(start + FANOUT)];
            return records
                .iter()
                .filter(|record| record.last >= position)
                .for_each(visit);
        };
        for part in group * FANOUT..(group + 1) * FANOUT {
            self.visit_overlapping(below, part, count, position, visit);
        }
    }
}
