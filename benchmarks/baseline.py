"""Two yardsticks: PLS-PB in NumPy a group at a time, with no validation and no care for ties.

Both give the strengths of the full basis for criterion "cov" and leftover "recurse". They
differ in how a group is split: plainly, as the paper prints it, or with this package's shortcuts.
"""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

# From a group's centred logs, the response and their covariances, to the parts' signs.
Split = Callable[[np.ndarray, np.ndarray, np.ndarray], np.ndarray]


def strengths(split: Split, X: np.ndarray, y: np.ndarray) -> np.ndarray:
    logs, y = np.log(X), y - y.mean()
    logs -= logs.mean(axis=0)
    c = logs.T @ y / (len(y) - 1)
    balances, pending = [], [np.arange(X.shape[1])]
    while pending:
        group = pending.pop()
        signs = split(logs[:, group], y, c[group])
        above, below, rest = group[signs > 0], group[signs < 0], group[signs == 0]
        balances.append((above, below))
        if len(rest):
            balances.append((group[signs != 0], rest))
        pending += [side for side in (above, below, rest) if len(side) > 1]
    found = [
        np.sqrt(len(a) * len(b) / (len(a) + len(b))) * abs(c[a].mean() - c[b].mean())
        for a, b in balances
    ]
    return np.sort(found)[::-1]


def plain_split(logs: np.ndarray, y: np.ndarray, c: np.ndarray) -> np.ndarray:
    """Algorithm 1: the clr, its loading, the matrix of candidates, and their covariances."""
    clr = logs - logs.mean(axis=1, keepdims=True)
    p = clr.T @ (clr @ (clr.T @ y))
    entered = np.argsort(_entry_order(p))[:, None] <= np.arange(1, len(p))
    signs = np.sign(p)[:, None] * entered
    r, s = (signs > 0).sum(axis=0), (signs < 0).sum(axis=0)
    coefficients = (signs > 0) * np.sqrt(s / (r * (r + s))) - (signs < 0) * np.sqrt(
        r / (s * (r + s))
    )
    return signs[:, np.argmax(np.abs(y @ (clr @ coefficients)))]


def tuned_split(logs: np.ndarray, y: np.ndarray, c: np.ndarray) -> np.ndarray:
    """No clr and no matrix of candidates: running sums of the covariances."""
    p = logs.T @ (logs @ (c - c.mean()))
    p -= p.mean()
    order = _entry_order(p)
    up = p[order] > 0
    r, s = np.cumsum(up)[1:], np.cumsum(~up)[1:]
    gap = np.cumsum(c[order] * up)[1:] / r - np.cumsum(c[order] * ~up)[1:] / s
    signs = np.sign(p)
    signs[order[np.argmax(np.sqrt(r * s / (r + s)) * np.abs(gap)) + 2 :]] = 0
    return signs


def _entry_order(p: np.ndarray) -> np.ndarray:
    priority = np.abs(p)
    priority[[p.argmax(), p.argmin()]] = np.inf
    return np.argsort(-priority)
