//! Small caches for the results of slow functions.

use std::sync::{Arc, Weak};

/// Enough for a figure, its ghost, and the orders above and below it.
const CAPACITY: usize = 4;

/// Keeps the values that were used most recently. The latest is last.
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

/// Finds a value again for as long as somebody else holds it, and so needs no memory for values of its own.
pub struct WeakMemo<K, V>(Vec<(K, Weak<V>)>);

impl<K, V> Default for WeakMemo<K, V> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<K: PartialEq, V> WeakMemo<K, V> {
    pub fn get(&mut self, key: &K) -> Option<Arc<V>> {
        self.0.retain(|(_, value)| value.strong_count() > 0);
        let (_, value) = self.0.iter().find(|(known, _)| known == key)?;
        value.upgrade()
    }

    pub fn insert(&mut self, key: K, value: V) -> Arc<V> {
        let value = Arc::new(value);
        self.0.push((key, Arc::downgrade(&value)));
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
