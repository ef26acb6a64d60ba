"""Algorithm 1 of Nesrstová et al. (2023) as printed, with the paper's numbering and letters.

No shortcut, no validation and no care for ties. The package's search is tested against this.
"""

import numpy as np


def pls_principal_balances(X, y):
    """The D − 1 balances as rows of coefficients, strongest first, and their covariances."""
    logs, y = np.log(X), y - y.mean()  # Initiation
    logs = logs - logs.mean(axis=0)
    B = coefficients(np.array(partition(logs, y, np.arange(X.shape[1]))).T)
    covariances = y @ logs @ B / (len(y) - 1)
    order = np.argsort(-np.abs(covariances))  # Final step
    return (B * np.sign(covariances)).T[order], np.abs(covariances)[order]


def partition(logs, y, parts):
    """The signs of all balances among ``parts``."""
    if len(parts) < 2:
        return []
    signs = np.zeros(logs.shape[1])
    signs[parts] = own = first_balance(logs[:, parts], y)  # 1.
    found = [signs]
    if (own == 0).any():
        # Not in the printed algorithm, which cannot reach D − 1 balances without it.
        used_against_left_out = np.abs(signs)
        used_against_left_out[parts[own == 0]] = -1
        found.append(used_against_left_out)
    found += partition(logs, y, parts[own == 0])  # 2.i
    found += partition(logs, y, parts[own > 0])  # 2.ii, down the numerator
    found += partition(logs, y, parts[own < 0])  # 2.ii, down the denominator
    return found


def first_balance(logs, y):
    clr = logs - logs.mean(axis=1, keepdims=True)
    scores = clr @ (clr.T @ y)  # 1.i: the first PLS component
    p = clr.T @ scores  # 1.ii: its loading, whose length does not matter
    S = candidate_signs(p)  # 1.iii and 1.iv
    B = coefficients(S)  # 1.v
    return S[:, np.argmax(np.abs(y @ (logs @ B)))]  # 1.vi


def candidate_signs(p):
    """D × (D − 1): the largest loading against the smallest, then one more part a column."""
    ends = [p.argmax(), p.argmin()]
    others = [i for i in np.argsort(-np.abs(p)) if i not in ends]
    S = np.zeros((len(p), len(p) - 1))
    S[ends] = [[1], [-1]]
    for j, i in enumerate(others, start=1):
        S[i, j:] = np.sign(p[i])
    return S


def coefficients(S):
    r, s = (S > 0).sum(axis=0), (S < 0).sum(axis=0)
    return (S > 0) * np.sqrt(s / ((r + s) * r)) - (S < 0) * np.sqrt(r / ((r + s) * s))
