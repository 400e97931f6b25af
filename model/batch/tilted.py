"""The tilted priorities of many junctions at once. It follows `model.tilted`, and is tested against it."""

import numpy as np

from model.batch.arrays import Array
from model.flux.rate_bound import RateBound
from model.tilted import excess


def tilted_priority(bound: RateBound, p: Array, distribution: Array, w: Array) -> Array:
    """Each round settles the next faster road of every case, so no case has to be sorted."""
    e = excess(RateBound(*map(float, bound)), w[:, None], w[None, :], float, np.maximum)
    if not e.any():
        return p
    counts, weights = (distribution > 0) & (p > 0)[:, None], p
    for _ in range(len(p) - 1):
        pulls = np.einsum("ijc,kic->kjc", distribution, e * weights)
        needed = np.divide(pulls, distribution, out=np.zeros_like(pulls), where=counts)
        weights = np.maximum(p, needed.max(axis=1))
    return np.where((weights > p).any(axis=0), weights / weights.sum(axis=0), p)
