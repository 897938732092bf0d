/// A fixed pseudo-random sequence (SplitMix64), so that every run does the same work.
#[derive(Default)]
pub(crate) struct Random(u64);

impl Random {
    pub(crate) fn starting_at(seed: u64) -> Random {
        Random(seed)
    }

    /// A number in `0..limit`.
    pub(crate) fn below(&mut self, limit: u64) -> u64 {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let word = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let word = (word ^ (word >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        ((u128::from(word ^ (word >> 31)) * u128::from(limit)) >> 64) as u64
    }

    /// A number in `1..limit`.
    pub(crate) fn positive_below(&mut self, limit: u64) -> u64 {
        1 + self.below(limit - 1)
    }
}
