//! Transposed Vandermonde systems: the unknowns `c_i` from the sums of `c_i * node_i^k`, `k >= 1`.

use cylindra_poly::modular::{Field, ModPoly};

pub(super) struct Vandermonde {
    /// The product of `z - node` over all nodes.
    master: ModPoly,
}

impl Vandermonde {
    pub(super) fn new(nodes: impl Iterator<Item = u64>, field: Field) -> Vandermonde {
        let mut master = vec![1];
        for node in nodes {
            let node = field.multiplier(node);
            master.insert(0, 0);
            for i in 1..master.len() {
                master[i - 1] = field.sub(master[i - 1], field.mul_by(master[i], node));
            }
        }
        Vandermonde { master: ModPoly::new(master, field) }
    }

    /// The vector whose inner product with the sums is the unknown for `node`; empty if the system
    /// is singular. As a polynomial, it vanishes at all other nodes.
    pub(super) fn solver(&self, node: u64) -> Vec<u64> {
        let field = self.master.field();
        let others = self.master.div_rem(&ModPoly::new(vec![field.neg(node), 1], field)).0;
        let scale = field.inverse(field.mul(others.evaluate(node), node));
        others.scaled(scale).into_coefficients()
    }
}
