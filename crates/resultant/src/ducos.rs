//! The subresultant algorithm of Ducos (Optimizations of the subresultant algorithm, 2000).

use cylindra_poly::{Control, Interrupted, Poly};

/// The coefficient lists of `S_0` to `S_(deg q - 1)`, for `deg p >= deg q >= 1`.
pub(crate) fn chain(
    p: &[Poly],
    q: &[Poly],
    control: &Control,
) -> Result<Vec<Vec<Poly>>, Interrupted> {
    let mut chain = vec![Vec::new(); q.len() - 1];
    let mut s = q[q.len() - 1].pow((p.len() - q.len()) as u32);
    let mut a = q.to_vec();
    let mut b = remainder(p, q, &Poly::from(1), control)?;
    while let Some(leading) = b.last() {
        let gap = (a.len() - b.len()) as u32;
        let (up, down) = (leading.pow(gap - 1), s.pow(gap - 1));
        let c: Vec<Poly> = b.iter().map(|x| exact(&(x * &up), &down)).collect();
        chain[a.len() - 2] = b.clone();
        chain[b.len() - 1] = c.clone();
        if b.len() == 1 {
            break;
        }
        b = remainder(&a, &b, &(down * &s * &a[a.len() - 1]), control)?;
        s = c[c.len() - 1].clone();
        a = c;
    }
    Ok(chain)
}

fn exact(a: &Poly, b: &Poly) -> Poly {
    a.div_exact(b).expect("the subresultant theorem makes the division exact")
}

/// `prem(a, -b) / divisor`.
fn remainder(
    a: &[Poly],
    b: &[Poly],
    divisor: &Poly,
    control: &Control,
) -> Result<Vec<Poly>, Interrupted> {
    let mut rest = a.to_vec();
    let leading = &b[b.len() - 1];
    for power in (0..=a.len() - b.len()).rev() {
        let digit = rest.pop().unwrap_or_default();
        for (i, c) in rest.iter_mut().enumerate() {
            control.spend(1 + (c.term_count() * leading.term_count() / 16) as u64)?;
            *c = -(&*c * leading);
            if i >= power {
                *c = &*c + &digit * &b[i - power];
            }
        }
    }
    while rest.last().is_some_and(Poly::is_zero) {
        rest.pop();
    }
    Ok(rest.iter().map(|c| exact(c, divisor)).collect())
}
