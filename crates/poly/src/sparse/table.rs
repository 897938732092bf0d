//! Tables that collect like terms, and hand them back from the highest down.

use std::collections::BinaryHeap;

use hashbrown::HashMap;
use smallvec::SmallVec;

use super::packing::{Key, key_count};
use crate::accumulator::Accumulator;
use crate::{Integer, Natural};

/// A sum for each monomial.
pub(super) trait Table<A> {
    type Key: Key;

    /// About how many nanoseconds [`slot`](Self::slot) takes.
    const COST: u64;

    /// The sum at `key`, which must be below every key that was popped.
    fn slot(&mut self, key: Self::Key) -> &mut A;

    /// Removes the highest entry. Its sum may be zero.
    fn pop(&mut self) -> Option<(Self::Key, Integer)>;

    /// A bound on the number of entries.
    fn len(&self) -> usize;
}

/// An algorithm that works with any table.
pub(super) trait Job {
    type Output;

    fn run<A: Accumulator, T: Table<A>>(&self, table: T) -> Self::Output;
}

/// Clearing and scanning this much of an array costs about what hashing one product does. With
/// 400 products in four variables, an array still won at more than 192 bytes a product.
const ARRAY_BYTES_A_PRODUCT: u64 = 512;
const ARRAY_BYTES: u64 = 1 << 26;
/// A sorted list was 1.3 times as fast as hashing at 36 products, and level at 45.
const LIST_PRODUCTS: u64 = 48;

/// Runs `job` with the table that suits about so many `products` within `degrees`.
pub(super) fn run<A: Accumulator, J: Job>(job: &J, degrees: &[u32], products: u64) -> J::Output {
    let slots = products.saturating_mul(ARRAY_BYTES_A_PRODUCT).min(ARRAY_BYTES);
    match key_count(degrees) {
        Some(count) if count <= slots / size_of::<A>() as u64 => {
            job.run(Array(vec![A::default(); count as usize]))
        }
        Some(_) if products <= LIST_PRODUCTS => job.run(List::<A>(SmallVec::new())),
        Some(_) => job.run(Hashed::<u64, A>::new(products)),
        None => job.run(Hashed::<Natural, A>::new(products)),
    }
}

/// A slot for every possible monomial.
struct Array<A>(Vec<A>);

impl<A: Accumulator> Table<A> for Array<A> {
    type Key = u64;
    const COST: u64 = 0;

    #[inline]
    fn slot(&mut self, key: u64) -> &mut A {
        &mut self.0[key as usize]
    }

    #[inline]
    fn pop(&mut self) -> Option<(u64, Integer)> {
        let key = self.0.iter().rposition(|sum| !sum.is_blank())?;
        let sum = self.0[key].take();
        self.0.truncate(key);
        Some((key as u64, sum))
    }

    fn len(&self) -> usize {
        self.0.len()
    }
}

/// A few entries in ascending order.
struct List<A>(SmallVec<[(u64, A); 16]>);

impl<A: Accumulator> Table<A> for List<A> {
    type Key = u64;
    const COST: u64 = 10;

    #[inline]
    fn slot(&mut self, key: u64) -> &mut A {
        let place = self.0.partition_point(|entry| entry.0 < key);
        if self.0.get(place).is_none_or(|entry| entry.0 != key) {
            self.0.insert(place, (key, A::default()));
        }
        &mut self.0[place].1
    }

    #[inline]
    fn pop(&mut self) -> Option<(u64, Integer)> {
        self.0.pop().map(|(key, mut sum)| (key, sum.take()))
    }

    fn len(&self) -> usize {
        self.0.len()
    }
}

/// A hash table, so that only distinct monomials pay for being sorted.
struct Hashed<K, A> {
    places: HashMap<K, usize>,
    sums: Vec<A>,
    /// The keys from before the first pop, with their places. That pop sorts them.
    early: Vec<(K, usize)>,
    /// The keys that came later, as they do in a division.
    late: Option<BinaryHeap<(K, usize)>>,
}

impl<K: Key, A> Hashed<K, A> {
    fn new(products: u64) -> Self {
        let capacity = products.min(1024) as usize;
        let (sums, early) = (Vec::with_capacity(capacity), Vec::with_capacity(capacity));
        Hashed { places: HashMap::with_capacity(capacity), sums, early, late: None }
    }
}

impl<K: Key, A: Accumulator> Table<A> for Hashed<K, A> {
    type Key = K;
    const COST: u64 = 16;

    #[inline]
    fn slot(&mut self, key: K) -> &mut A {
        let place = *self.places.entry(key).or_insert_with_key(|key| {
            let entry = (key.clone(), self.sums.len());
            match &mut self.late {
                Some(late) => late.push(entry),
                None => self.early.push(entry),
            }
            self.sums.push(A::default());
            self.sums.len() - 1
        });
        &mut self.sums[place]
    }

    fn pop(&mut self) -> Option<(K, Integer)> {
        let late = self.late.get_or_insert_with(|| {
            self.early.sort_unstable_by(|a, b| a.0.cmp(&b.0));
            BinaryHeap::new()
        });
        let (key, place) =
            if late.peek() > self.early.last() { late.pop() } else { self.early.pop() }?;
        Some((key, self.sums[place].take()))
    }

    fn len(&self) -> usize {
        self.sums.len()
    }
}
