"""Godunov's scheme for ARZ, V = w - ρ, on a network. It shares no code with the product."""

import numpy as np


def demand(rho, w):
    return np.where(rho <= w / 2, rho * (w - rho), w * w / 4)


def supply(w, v):
    rho = np.maximum(w - v, 0)
    return np.where(rho > w / 2, rho * v, w * w / 4)


def junction_fluxes(demands, ws, speeds, priority, distribution, lanes):
    """Let the fluxes min(p h, demand) grow until an outgoing road is first full, by ever finer scans."""
    p, shares = np.array(priority, float), np.array(distribution, float)
    low, high = 0.0, max(demands / p)
    for _ in range(5):
        h = np.linspace(low, high, 200)
        q = np.minimum(np.outer(h, p), demands)
        load = q @ shares
        over = (load > lanes * supply((q * ws) @ shares / np.maximum(load, 1e-300), speeds) + 1e-13).any(
            axis=1
        )
        if not over.any():
            return q[-1]
        low, high = h[max(over.argmax() - 1, 0)], h[over.argmax()]
    return np.minimum(low * p, demands)


def solve(roads, junctions, dx, until, top_speed, lanes):
    """`roads` are arrays [ρ, w] of cells, upstream first. A junction is (incoming, outgoing, p, A)."""
    cells = [np.array([rho, rho * w]) for rho, w in roads]
    steps = int(np.ceil(until * top_speed / dx))
    for _ in range(steps):
        states = [(rho / k, y / rho) for k, (rho, y) in zip(lanes, cells, strict=True)]
        fluxes = [k * _road_fluxes(rho, w) for k, (rho, w) in zip(lanes, states, strict=True)]
        for incoming, outgoing, priority, distribution in junctions:
            rho, w = np.array([[x[-1] for x in states[i]] for i in incoming]).T
            speeds = np.array([states[j][1][0] - states[j][0][0] for j in outgoing])
            demands = lanes[list(incoming)] * demand(rho, w)
            q = junction_fluxes(demands, w, speeds, priority, distribution, lanes[list(outgoing)])
            carried = np.array([q, q * w])
            for k, i in enumerate(incoming):
                fluxes[i][:, -1] = carried[:, k]
            for k, j in enumerate(outgoing):
                fluxes[j][:, 0] = carried @ np.array(distribution, float)[:, k]
        cells = [u - until / steps / dx * np.diff(f) for u, f in zip(cells, fluxes, strict=True)]
    return cells


def _road_fluxes(rho, w):
    rho, w = np.pad(rho, 1, "edge"), np.pad(w, 1, "edge")
    q = np.minimum(demand(rho[:-1], w[:-1]), supply(w[:-1], w[1:] - rho[1:]))
    return np.array([q, q * w[:-1]])
