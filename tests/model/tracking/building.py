"""Short ways to state data for the tracker."""

from fractions import Fraction as F

from cases.network import read_problem
from model.flux.choice import diagram_of
from model.numbers.exact import EXACT

ONE_BY_ONE = {"priority": [1], "distribution": [[1]]}


def road(first, *further, **keys):
    """(ρ, w), then (distance, ρ, w) for each further piece."""
    pieces = [dict(zip(("distance", "rho", "w"), piece, strict=True)) for piece in further]
    return {"rho": first[0], "w": first[1], "further": pieces, **keys}


def scenario(incoming, outgoing, junction=ONE_BY_ONE, model="arz", until=4, step="1/10", **limits):
    track = {"until": until, "step": step, **limits}
    return {"model": model, "incoming": incoming, "outgoing": outgoing, "junction": junction, "track": track}


def run(data, numbers=EXACT, **options):
    problem = read_problem(data)
    return problem.track(diagram_of(problem.model, numbers), **options)


def random_network(rng, model="arz", until=1):
    """Two or three junctions of any shape up to 2 × 2, joined at random; loops, vacuum and jams occur."""
    shapes = [(rng.randint(1, 2), rng.randint(1, 2)) for _ in range(rng.randint(2, 3))]
    ins, outs = ([(k, place) for k, s in enumerate(shapes) for place in range(s[side])] for side in (0, 1))
    rng.shuffle(ins)
    joined = rng.randint(1, min(len(ins), len(outs)))
    names = {("in", end): f"in {end}" for end in ins} | {("out", end): f"out {end}" for end in outs}
    names |= {("in", end): names["out", start] for start, end in zip(outs[:joined], ins, strict=False)}

    def state():
        w = F(rng.randint(2, 6), 2)
        return F(rng.randint(0, 6), 6) * (w if model == "arz" else 1), w

    def shares(count):
        first = F(rng.randint(1, 3), 4)
        return [first, 1 - first] if count == 2 else [1]

    lengths = {names["out", start]: {"length": 1} for start in outs[:joined]}
    roads = [
        road(state(), (F(rng.randint(1, 3), 4), *state()), name=name, **lengths.get(name, {}))
        for name in dict.fromkeys(names.values())
    ]
    junctions = [
        {
            "name": str(k),
            "incoming": [names["in", (k, place)] for place in range(n)],
            "outgoing": [names["out", (k, place)] for place in range(m)],
            "priority": shares(n),
            "distribution": [shares(m) for _ in range(n)],
            "mode": rng.choice(["adaptive", "strict"]),
        }
        for k, (n, m) in enumerate(shapes)
    ]
    return {"model": model, "roads": roads, "junctions": junctions, "track": {"until": until, "step": "1/2"}}
