"""Seeded models with kinks, cut-offs and powers, each in several spellings; and an oracle for them.

The oracle shares no code with the product. It runs the formula as Python, over mpmath, on grids.
"""

import re
from fractions import Fraction
from itertools import combinations, pairwise
from random import Random

import mpmath

from model.flux.spec import ModelSpec

MP = mpmath.MPContext()
MP.dps = 120
TINY, NOISE = MP.mpf(10) ** -50, MP.mpf(10) ** -22


def generate(seed, spellings=3):
    """Equal models. The first is spelt plainly."""
    random = Random(seed)
    w_range = random.choice([(1, 2), (1, 4), (2, 3), (1, "5/4"), (2, "9/4")])
    tree = _curve(random)
    match random.choice(["plain", "min", "min", "max", "jump", "bent", "bent twice"]):
        case "min" | "max" as kind:
            tree = (kind, tree, _curve(random))
        case "jump":
            tree = ("if", random.choice(["1/2", "1"]), tree, random.choice([_curve(random), "0"]))
        case "bent":
            tree = ("{} - {}/rho/4", tree, ("max", f"rho - {random.choice(['1/2', 'w/2', '1/w'])}", "0"))
        case "bent twice":
            bends = [("max", f"rho - {at}", "0") for at in random.sample(["1/2", "w/2", "w/4", "1/4"], 2)]
            tree = ("{} - ({} + {}/50)/rho", tree, *bends)
    if random.random() < 0.3:
        tree = ("max", "0", tree)
    rho_max = random.choice([None] * 6 + ["1", "4", "w", "w/2"])

    def spec(k):
        speed = _spelt(tree, random if k else None)
        formula = {"velocity": speed}
        if k and random.random() < 0.4:
            formula = {"flux": random.choice([f"rho*{speed}", f"rho*{speed} if rho > 0 else 0"])}
        return ModelSpec(f"seed {seed}", w_range, rho_max=rho_max, **formula)

    return [spec(k) for k in range(spellings)]


def _curve(random):
    power = ("^", random.choice(["1", "1", "2", "1/2", "3/2", "w"]))
    usual = [("w - {}", power), ("w*(1 - {})", power), ("1 - {}/4", power), "w - rho", "2*w - 3*rho"]
    odd = [
        "(w - rho)*(3*w - rho)/(3*w)",
        "(w - rho)*(5*w/4 - rho)*exp(-rho/9)",
        "w*(1 - exp(1 - 1/rho))",
        "w + 1 - exp(rho)",
        "(5 - w)*(1 - rho)",
        "w/(1 + rho)",
        "w*(1/rho - 1)",
        "w*(1 - rho)^2",
        "w - 3/2 - rho",
        ("1 - 2*rho + rho/{}", power),
        ("1 - {}", ("^", "(w - 1)")),
    ]
    return random.choice(usual if random.random() < 0.65 else odd)


def _spelt(tree, random):
    if isinstance(tree, str):
        return f"({tree})"
    kind, *parts = tree
    if kind == "^":
        forms = ["rho^({0})", "rho^({0} + 1)/rho", "sqrt(rho)^(2*{0})", "rho*rho^({0} - 1)", "1/rho^(-{0})"]
        forms += ["exp({0}*log(rho))"]
    elif kind == "if":
        tests = ["rho <= {0}", "rho^2 <= ({0})^2", "not rho > {0}", "rho*rho <= {0}*rho", "1/rho >= 1/({0})"]
        forms = [f"{{1}} if {test} else {{2}}" for test in tests]
    elif kind in ("min", "max"):
        other, less, sign = ("max", "<", "-") if kind == "min" else ("min", ">", "+")
        forms = [
            f"{kind}({{0}}, {{1}})",
            f"-{other}(-{{1}}, -{{0}})",
            f"{{0}} if {{0}} {less} {{1}} else {{1}}",
        ]
        forms += [f"({{0}} + {{1}} {sign} abs({{0}} - {{1}}))/2", f"2*{kind}({{0}}/2, {{1}}/2)"]
    else:
        forms = [kind]
    form = random.choice(forms) if random else forms[0]
    return f"({form.format(*(_spelt(part, random) for part in parts))})"


def _number(x):
    return MP.mpf(Fraction(x).numerator) / Fraction(x).denominator


def _function(text):
    code = re.sub(r"\d+", lambda digits: f"n({digits[0]})", text.replace("^", "**"))
    return eval(f"lambda rho, w: {code}", {"n": MP.mpf, "exp": MP.exp, "log": MP.log, "sqrt": MP.sqrt})


class Oracle:
    def __init__(self, spec):
        self._speed, self._stated = _function(spec.velocity), spec.rho_max and _function(spec.rho_max)
        low, high = map(_number, spec.w_range)
        self.ws, self._jams = [low + (high - low) * k / 6 for k in range(7)], {}

    def v(self, rho, w):
        return self._speed(max(rho, TINY), w)

    def q(self, rho, w):
        return max(rho, TINY) * self.v(rho, w)

    def jam(self, w):
        """The first zero: None if there is none, and NaN if it takes more than a grid to tell."""
        if w not in self._jams:
            self._jams[w] = self._stated(0, w) if self._stated else self._first_zero(w)
        return self._jams[w]

    def _first_zero(self, w):
        if abs(self.v(TINY, w)) < NOISE and abs(self.v(MP.mpf(1) / 1000, w)) < NOISE:
            return MP.nan
        grid = [MP.mpf(k) / 64 for k in range(257)] + [4 + MP.mpf(k) / 4 for k in range(1, 80)]
        for a, b in pairwise([*(TINY**0.5 * 10**k for k in range(23)), *grid[1:]]):
            sign = MP.sign(self.v(a, w))
            if sign * self.v(b, w) <= 0:
                rho = _bisect(lambda x, sign=sign: sign * self.v(x, w) > 0, a, b)
                return rho if abs(self.v(rho * (1 - NOISE**2), w)) < NOISE else MP.nan
        return None

    def _top(self, w):
        return 20 if self.jam(w) is None else self.jam(w)

    def slack(self, name, w=None, rho=None, rho1=None, rho2=None, w1=None, w2=None):
        """By how much the hypothesis holds at the point."""
        if name == "H1":
            return -abs(self.q(0, w)) - (1 if self.jam(w) is None else abs(self.q(self.jam(w), w)))
        if name == "H2":
            return self.q((rho1 + rho2) / 2, w) - (self.q(rho1, w) + self.q(rho2, w)) / 2
        if name in ("H3", "H6"):
            f = self.q if name == "H3" else self.v
            return f(rho, w2) - f(rho, w1)
        return self.v(rho, w) if name == "H4" else self.v(rho1, w) - self.v(rho2, w)

    def breach(self, name):
        """A point at which the hypothesis plainly fails, or None."""
        ws, shares = [w for w in self.ws if not MP.isnan(self._top(w))], [MP.mpf(k) / 24 for k in range(25)]
        if name == "H1":
            points = [{"w": w} for w in ws]
        elif name in ("H2", "H5"):
            pairs = list(pairwise(shares))
            points = [
                {"w": w, "rho1": a * self._top(w), "rho2": b * self._top(w)} for w in ws for a, b in pairs
            ]
        elif name == "H4":
            points = [{"w": w, "rho": k * self._top(w)} for w in ws for k in shares]
        else:
            tops = [(a, b, min(self._top(a), self._top(b))) for a, b in combinations(ws, 2)]
            points = [{"w1": a, "w2": b, "rho": k * top} for a, b, top in tops for k in shares]
        margin = NOISE**3 if name in ("H2", "H5") else -NOISE
        return next((point for point in points if self.slack(name, **point) < margin), None)

    def refutes(self, name, point):
        point = {key: _number(x) for key, x in point.items()}
        densities, ws = ([x for key, x in point.items() if key[0] == letter] for letter in "rw")
        if any(MP.isnan(self._top(w)) for w in ws):
            return True
        inside = all(self.jam(w) is None or rho <= self.jam(w) + NOISE for rho in densities for w in ws)
        return inside and self.slack(name, **point) < (NOISE if name in ("H2", "H5") else -(NOISE**2))

    def supply(self, w, v):
        """The most that is both within the flux and no faster than v."""
        a, b = MP.mpf(0), self.jam(w)
        for _ in range(110):
            left, right = a + (b - a) * 0.382, a + (b - a) * 0.618
            a, b = (left, b) if self.q(left, w) < self.q(right, w) else (a, right)
        if v >= self.v(a, w):
            return self.q(a, w)
        return v * _bisect(lambda rho: self.v(rho, w) > v, a, self.jam(w), 90)

    def kappa_at(self, w, v):
        w, v, step = MP.mpf(w), MP.mpf(v), MP.mpf(10) ** -10
        return (self.ws[-1] - w) * MP.log(self.supply(w + step, v) / self.supply(w, v)) / step

    def kappa_at_least(self):
        speeds = [self.v(0, self.ws[-1]) * share for share in (0.01, 0.2, 0.5, 1)]
        return max(self.kappa_at(w, v) for w in self.ws[:-1:2] for v in speeds)


def _bisect(before, a, b, steps=200):
    for _ in range(steps):
        a, b = ((a + b) / 2, b) if before((a + b) / 2) else (a, (a + b) / 2)
    return b
