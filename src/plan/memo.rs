//! A small least-recently-used cache for the results of slow functions.

use std::sync::{Arc, Weak};

/// Enough for a figure, its ghost, and the orders above and below it.
const CAPACITY: usize = 4;

/// The most recently used entry is last.
pub struct Memo<K, V>(Vec<(K, Arc<V>)>);

impl<K, V> Default for Memo<K, V> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<K: PartialEq, V> Memo<K, V> {
    pub fn get(&mut self, key: K, make: impl FnOnce() -> V) -> Arc<V> {
        let value = match self.0.iter().position(|(known, _)| *known == key) {
            Some(position) => self.0.remove(position).1,
            None => Arc::new(make()),
        };
        if self.0.len() == CAPACITY {
            self.0.remove(0);
        }
        self.0.push((key, value.clone()));
        value
    }
}

/// A key that compares an `Arc` by address, without keeping its value alive.
pub struct Identity<T>(Weak<T>);

impl<T> Identity<T> {
    pub fn of(value: &Arc<T>) -> Self {
        Self(Arc::downgrade(value))
    }
}

impl<T> PartialEq for Identity<T> {
    fn eq(&self, other: &Self) -> bool {
        self.0.ptr_eq(&other.0)
    }
}
