"""The yardstick: PLS-PB written plainly in NumPy, a group at a time, with no validation."""

from __future__ import annotations

import numpy as np


def plain_strengths(X: np.ndarray, y: np.ndarray) -> np.ndarray:
    """The falling strengths of the full basis with criterion "cov" and leftover "recurse"."""
    logs = np.log(X)
    logs -= logs.mean(axis=0)
    c = logs.T @ (y - y.mean()) / (len(y) - 1)
    balances, pending = [], [np.arange(X.shape[1])]
    while pending:
        group = pending.pop()
        above, below, rest = split(logs[:, group], c[group])
        balances.append((group[above], group[below]))
        if len(rest):
            balances.append((group[np.concatenate((above, below))], group[rest]))
        pending += [group[side] for side in (above, below, rest) if len(side) > 1]
    strengths = [
        np.sqrt(len(a) * len(b) / (len(a) + len(b))) * abs(c[a].mean() - c[b].mean())
        for a, b in balances
    ]
    return np.sort(strengths)[::-1]


def split(logs: np.ndarray, c: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    p = logs.T @ (logs @ (c - c.mean()))
    p -= p.mean()
    priority = np.abs(p)
    priority[[p.argmax(), p.argmin()]] = np.inf
    order = np.argsort(-priority)
    up = p[order] > 0
    r, s = np.cumsum(up)[1:], np.cumsum(~up)[1:]
    gap = np.cumsum(c[order] * up)[1:] / r - np.cumsum(c[order] * ~up)[1:] / s
    size = np.argmax(np.sqrt(r * s / (r + s)) * np.abs(gap)) + 2
    used, up = order[:size], up[:size]
    return used[up], used[~up], order[size:]
