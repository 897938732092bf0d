"""Times gcad on the open cells where every polynomial is positive.

After the line `ready`, standard input gives JSON: the number of variables, and each polynomial as
a list of [exponents, coefficient]. The last variable is projected first.
"""

import json
import sys
import time

import gcad
import sympy


def main() -> None:
    sys.set_int_max_str_digits(0)
    print("ready", flush=True)
    variables, inputs = json.load(sys.stdin)
    symbols = list(sympy.symbols(f"x:{variables}"))
    positives = [
        sympy.Poly.from_dict({tuple(powers): c for powers, c in terms}, *symbols, domain="ZZ")
        for terms in inputs
    ]

    # This is `gcad.GCAD` without its conversion of expressions to polynomials.
    start = time.perf_counter()
    cells = gcad.RSFC(positives, gcad.GPROJ(positives, symbols), symbols)
    print(f"seconds: {time.perf_counter() - start}")
    print(f"count: {len(cells)}")


if __name__ == "__main__":
    main()
