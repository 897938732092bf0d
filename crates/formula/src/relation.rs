use std::fmt;

use cylindra_poly::Sign;

/// A comparison with zero, as the set of signs for which it holds.
///
/// ```
/// # use cylindra_formula::Relation;
/// assert_eq!(Relation::LE.intersection(Relation::NE), Relation::LT);
/// assert_eq!(Relation::LT.negate(), Relation::GE);
/// assert_eq!(Relation::LT.mirror(), Relation::GT);
/// ```
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Relation(u8);

impl Relation {
    /// No sign. No atom of a formula has this relation.
    pub const NEVER: Relation = Relation(0b000);
    /// `<`
    pub const LT: Relation = Relation(0b001);
    /// `=`
    pub const EQ: Relation = Relation(0b010);
    /// `<=`
    pub const LE: Relation = Relation(0b011);
    /// `>`
    pub const GT: Relation = Relation(0b100);
    /// `!=`
    pub const NE: Relation = Relation(0b101);
    /// `>=`
    pub const GE: Relation = Relation(0b110);
    /// Every sign. No atom of a formula has this relation.
    pub const ALWAYS: Relation = Relation(0b111);

    /// Whether a number of this sign stands in the relation to zero.
    #[inline]
    pub fn holds(self, sign: Sign) -> bool {
        self.0 & Relation::from(sign).0 != 0
    }

    /// The relation that holds where this one does not.
    pub fn negate(self) -> Relation {
        Relation(self.0 ^ Relation::ALWAYS.0)
    }

    /// The relation with its sides exchanged, or both multiplied by -1.
    pub fn mirror(self) -> Relation {
        Relation((self.0 >> 2) | (self.0 & 0b010) | ((self.0 & 1) << 2))
    }

    /// The relation that holds where both do.
    pub fn intersection(self, other: Relation) -> Relation {
        Relation(self.0 & other.0)
    }

    /// The relation that holds where either does.
    pub fn union(self, other: Relation) -> Relation {
        Relation(self.0 | other.0)
    }

    /// Whether it fails at zero, so that an atom with it describes an open set.
    pub fn is_strict(self) -> bool {
        !self.holds(Sign::Zero)
    }

    pub(crate) fn symbol(self) -> &'static str {
        ["never", "<", "=", "<=", ">", "!=", ">=", "always"][usize::from(self.0)]
    }
}

impl From<Sign> for Relation {
    /// The relation that holds for this sign alone.
    #[inline]
    fn from(sign: Sign) -> Relation {
        Relation(1 << (sign as i8 + 1))
    }
}

impl fmt::Display for Relation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.symbol())
    }
}

impl fmt::Debug for Relation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
