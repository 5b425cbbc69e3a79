"""qLDPC's codes: their sizes, and the time of an exact distance."""

import multiprocessing

import galois
import sympy
from harness import serve, timed
from qldpc import abstract, codes


def quasi_cyclic(orders, a, b):
    symbols = sympy.symbols("x y z")[: len(orders)]
    return codes.QCCode(dict(zip(symbols, orders, strict=True)), sympy.sympify(a), sympy.sympify(b))


def product(name, a, b):
    return getattr(codes, name)(*(getattr(codes, family)(size) for family, size in (a, b)))


def lifted(name, order, exponents):
    ring = abstract.GroupRing(abstract.CyclicGroup(order))
    rows = [[ring.generators[0] ** exponent for exponent in row] for row in exponents]
    return getattr(codes, name)(abstract.RingArray.build(rows))


def tanner(order, left, right, local):
    generator = abstract.CyclicGroup(order).generators[0]
    subsets = ([generator**exponent for exponent in subset] for subset in (left, right))
    return codes.QTCode(*subsets, codes.RepetitionCode(local), codes.RepetitionCode(local))


def build(name, arguments, options):
    ours = {maker.__name__: maker for maker in (quasi_cyclic, product, lifted, tanner)}
    return (ours.get(name) or getattr(codes, name))(*arguments, **options)


def sizes(recipes, fields):
    built = [build(*recipe) for recipe in recipes]
    moduli = [galois.conway_poly(p, degree).coeffs.tolist()[::-1] for p, degree in fields]
    return {"sizes": [[len(code), int(code.dimension)] for code in built], "moduli": moduli}


def find_distance(recipe, answers):
    code = build(*recipe)
    code.get_logical_ops()
    answers.put(None)
    distance, seconds = timed(code.get_distance)
    answers.put({"distance": int(distance), "seconds": seconds})


def exact_distance(recipe, time_limit):
    """Without a distance, it was stopped at the time limit."""
    answers = multiprocessing.Queue()
    process = multiprocessing.Process(target=find_distance, args=(recipe, answers))
    process.start()
    answers.get()
    process.join(time_limit)
    if not process.is_alive():
        return answers.get()
    process.kill()
    return {"seconds": time_limit}


if __name__ == "__main__":
    serve(sizes=sizes, exact_distance=exact_distance)
