"""Times python-flint on leading coefficients, discriminants, resultants and factoring.

After the line `ready`, standard input gives JSON: the number of variables, and each polynomial as
a list of [exponents, coefficient]. The last variable is projected first.
"""

import json
import sys
import time
from collections.abc import Iterable, Iterator
from itertools import combinations

from flint import fmpz_mpoly, fmpz_mpoly_ctx

Levels = list[list[fmpz_mpoly]]


def leading_coefficient(poly: fmpz_mpoly, variable: int) -> fmpz_mpoly:
    """Division by a monomial drops the terms that it does not divide."""
    return poly // poly.context().gen(variable) ** int(poly.degrees()[variable])


def projection(factors: list[fmpz_mpoly], variable: int) -> Iterator[fmpz_mpoly]:
    for factor in factors:
        yield leading_coefficient(factor, variable)
        if factor.degrees()[variable] > 1:
            yield factor.discriminant(variable)
    for first, second in combinations(factors, 2):
        yield first.resultant(second, variable)


def add_factors(levels: Levels, polys: Iterable[fmpz_mpoly]) -> None:
    """Factors the polynomials. Repeats are removed later, once for each level."""
    for poly in polys:
        for factor, _ in poly.factor()[1]:
            main = max(v for v, degree in enumerate(factor.degrees()) if degree > 0)
            levels[main].append(factor)


def distinct(polys: list[fmpz_mpoly]) -> list[fmpz_mpoly]:
    """FLINT's polynomials have no hash, and printing a large one would cost more than this."""
    buckets: dict[tuple[object, ...], list[fmpz_mpoly]] = {}
    for poly in polys:
        key = (poly.degrees(), len(poly), poly.coefficient(0), poly.coefficient(len(poly) - 1))
        bucket = buckets.setdefault(key, [])
        if poly not in bucket:
            bucket.append(poly)
    return [poly for bucket in buckets.values() for poly in bucket]


def main() -> None:
    sys.set_int_max_str_digits(0)
    print("ready", flush=True)
    variables, inputs = json.load(sys.stdin)
    ring = fmpz_mpoly_ctx.get(("x", variables), "lex")
    polys = [ring.from_dict({tuple(powers): c for powers, c in terms}) for terms in inputs]

    start = time.perf_counter()
    levels: Levels = [[] for _ in range(variables)]
    add_factors(levels, polys)
    for variable in reversed(range(variables)):
        levels[variable] = distinct(levels[variable])
        if variable > 0:
            add_factors(levels, projection(levels[variable], variable))
    print(f"seconds: {time.perf_counter() - start}")
    print(f"count: {sum(map(len, levels))}")


if __name__ == "__main__":
    main()
