//! Criterion benchmarks of the kernels: `cargo bench -p cylindra-benches`.

mod inputs;

use std::hint::black_box;

use criterion::{BatchSize, Criterion};
use cylindra_algnum::{Point, Prepared};
use cylindra_factor::factor;
use cylindra_lift::{Cell, Lifter};
use cylindra_poly::{Control, Poly, Sign};
use cylindra_projection::operators::Brown;
use cylindra_projection::{FactorTable, Projection, Task};
use cylindra_resultant::{discriminant, resultant};
use cylindra_roots::real_roots;

use inputs::{CUBICS_2, CURVE_12, SEXTICS_4, chebyshev, list, poly, swinnerton_dyer, univariate};

fn main() {
    let mut criterion = Criterion::default().configure_from_args();
    for group in [arithmetic, resultants, factoring, roots, signs, stacks] {
        group(&mut criterion, &Control::new());
    }
    criterion.final_summary();
}

fn arithmetic(criterion: &mut Criterion, _: &Control) {
    let cases = [
        ("full", "(1 + x + y + z + w)^10", "(1 + x + y + z + w)^10 + 1"),
        ("scattered", "(1 + x + 2*y^2 + 3*z^3 + 5*w^5)^6", "(1 + w + 2*z^2 + 3*y^3 + 5*x^5)^6"),
    ];
    for (name, f, g) in cases {
        let (f, g) = (poly(f), poly(g));
        let product = &f * &g;
        criterion.bench_function(&format!("product/{name}"), |b| b.iter(|| black_box(&f) * &g));
        criterion.bench_function(&format!("division/{name}"), |b| {
            b.iter(|| black_box(&product).div_exact(&g).unwrap());
        });
    }
}

fn resultants(criterion: &mut Criterion, control: &Control) {
    let sparse = vec![poly("w^7 + x*w^3 + y*w + z"), poly("z*w^5 + y*w^2 + x")];
    for (name, polys) in
        [("sextics", list(SEXTICS_4)), ("cubics", list(CUBICS_2)), ("sparse", sparse)]
    {
        let v = polys[0].main_variable().unwrap();
        criterion.bench_function(&format!("resultant/{name}"), |b| {
            b.iter(|| resultant(black_box(&polys[0]), &polys[1], v, control).unwrap());
        });
    }
    let curve = list(CURVE_12).remove(0);
    criterion.bench_function("discriminant/curve-12", |b| {
        b.iter(|| discriminant(black_box(&curve), 1, control).unwrap());
    });
}

fn factoring(criterion: &mut Criterion, control: &Control) {
    let product = |text| list(text).into_iter().fold(Poly::from(1), |product, f| product * f);
    let cases = [
        ("discriminant-132", discriminant(&product(CURVE_12), 1, control).unwrap(), 1),
        ("swinnerton-dyer-16", swinnerton_dyer(&[2, 3, 5, 7]), 1),
        ("swinnerton-dyer-64", swinnerton_dyer(&[2, 3, 5, 7, 11, 13]), 1),
        ("cyclotomic-120", poly("x^120 - 1"), 16),
        ("four-sextics", product(SEXTICS_4), 4),
        ("two-cubic-surfaces", product(CUBICS_2), 2),
    ];
    for (name, poly, count) in cases {
        criterion.bench_function(&format!("factor/{name}"), |b| {
            b.iter(|| {
                assert_eq!(factor(black_box(&poly), control).unwrap().factors().len(), count)
            });
        });
    }
}

fn roots(criterion: &mut Criterion, control: &Control) {
    let cases = [
        ("chebyshev-100", chebyshev(100)),
        ("mignotte-64", poly("x^64 - 2*(100*x - 1)^2")),
        ("discriminant-132", discriminant(&list(CURVE_12)[0], 1, control).unwrap()),
    ];
    for (name, poly) in cases {
        let poly = univariate(&poly);
        criterion.bench_function(&format!("isolation/{name}"), |b| {
            b.iter(|| real_roots(black_box(&poly), control).unwrap());
        });
    }
    let poly = univariate(&swinnerton_dyer(&[2, 3, 5, 7]));
    for bits in [100, 10_000] {
        criterion.bench_function(&format!("refinement/{bits}-bits"), |b| {
            let isolate = || real_roots(&poly, control).unwrap().remove(0);
            b.iter_batched_ref(isolate, |root| root.refine(bits, control), BatchSize::SmallInput);
        });
    }
}

/// A point remembers its refinements and zeros, so every iteration has a new one.
fn signs(criterion: &mut Criterion, control: &Control) {
    let tower = ["x^2 - 2", "y^2 - 3", "z^2 - 5 - 2*x*y"].map(poly);
    let extend = |point: Point, poly: &Poly| {
        let largest = point.roots(&Prepared::new(poly.clone()), control).unwrap().pop().unwrap();
        point.extend_by_root(largest, control).unwrap()
    };
    let cases = [
        ("far-from-zero", "(x + y + z)^4 - 7", Sign::Positive),
        ("near-zero", "10^40*(z - x - y) - 1", Sign::Negative),
        ("zero", "z - x - y", Sign::Zero),
    ];
    for (name, text, sign) in cases {
        let poly = poly(text);
        criterion.bench_function(&format!("sign/{name}"), |b| {
            b.iter_batched_ref(
                || (tower.iter().fold(Point::origin(), extend), Prepared::new(poly.clone())),
                |(point, poly)| assert_eq!(point.sign(poly, control), Ok(sign)),
                BatchSize::SmallInput,
            );
        });
    }
}

/// Four sextics, over the middle of the line. Every iteration has a new base cell, as above.
fn stacks(criterion: &mut Criterion, control: &Control) {
    let mut table = FactorTable::new();
    let inputs = table.insert_all(&list(SEXTICS_4), control).unwrap();
    let projection = Projection::new(&mut table, &Brown, &Task::new(2, &inputs), control).unwrap();
    let stack_over = |cell: Cell| {
        let factors = projection.level(cell.level());
        Lifter::new(cell, control).unwrap().stack(&table, factors).unwrap()
    };
    for (name, is_section) in [("over-a-sector", false), ("over-a-section", true)] {
        let base = || {
            let line = stack_over(Cell::origin());
            let mut upper_half = line.cells().skip(line.cell_count() / 2);
            upper_half.find(|cell| cell.is_section() == is_section).unwrap()
        };
        criterion.bench_function(&format!("stack/{name}"), |b| {
            b.iter_batched(base, stack_over, BatchSize::SmallInput);
        });
    }
}
