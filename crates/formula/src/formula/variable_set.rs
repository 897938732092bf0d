use cylindra_poly::Var;
use smallvec::SmallVec;

/// A set of variables, one bit each.
#[derive(Default)]
pub(super) struct VariableSet(SmallVec<[u64; 2]>);

impl VariableSet {
    fn reserve_words(&mut self, count: usize) {
        if self.0.len() < count {
            self.0.resize(count, 0);
        }
    }

    pub(super) fn insert(&mut self, v: Var) {
        self.reserve_words(v / 64 + 1);
        self.0[v / 64] |= 1 << (v % 64);
    }

    pub(super) fn insert_all(&mut self, other: &VariableSet) {
        self.reserve_words(other.0.len());
        self.0.iter_mut().zip(&other.0).for_each(|(word, more)| *word |= more);
    }

    pub(super) fn remove(&mut self, v: Var) {
        if let Some(word) = self.0.get_mut(v / 64) {
            *word &= !(1 << (v % 64));
        }
    }

    pub(super) fn contains(&self, v: Var) -> bool {
        self.0.get(v / 64).is_some_and(|word| word >> (v % 64) & 1 == 1)
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = Var> + '_ {
        self.0.iter().enumerate().flat_map(|(i, &word)| {
            let without_lowest = |&rest: &u64| Some(rest & rest.wrapping_sub(1));
            let rests = std::iter::successors(Some(word), without_lowest).take_while(|&w| w != 0);
            rests.map(move |rest| 64 * i + rest.trailing_zeros() as usize)
        })
    }
}
