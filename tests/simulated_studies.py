"""Ordinary study designs, with and without a signal. benchmarks/verdict.py runs them many times.

Each takes a seed, and gives the table, the response and the model's options.
"""

import numpy as np
import pandas as pd
from scipy.special import ndtri, softmax


def frame(values):
    return pd.DataFrame(values).add_prefix("p").rename(index="s{}".format)


def shifted(seed, n_cases, n_controls, n_parts, auc=0.5, n_markers=10):
    """Normal logs. The best possible classifier has this ``auc``."""
    random, y = np.random.default_rng(seed), np.repeat([1, 0], [n_cases, n_controls])
    logs = random.normal(size=(len(y), n_parts))
    shift = np.sqrt(2 / n_markers) * ndtri(auc) * np.resize([1, -1], n_markers)
    logs[:, :n_markers] += np.outer(y, shift)
    return frame(np.exp(logs)), y, {}


def numeric(seed, n_samples, n_parts, r2=0.0, n_markers=6):
    """The response follows one balance, which explains this share of it."""
    random = np.random.default_rng(seed)
    logs = random.normal(size=(n_samples, n_parts))
    balance = logs[:, :n_markers] @ np.resize([1, -1], n_markers) / np.sqrt(n_markers)
    y = np.sqrt(r2) * balance + np.sqrt(1 - r2) * random.normal(size=n_samples)
    return frame(np.exp(logs)), y, {}


def correlated_noise(seed, n_samples=60, n_parts=100, n_classes=2):
    random = np.random.default_rng(seed)
    factors = random.normal(size=(n_samples, 3)) @ random.normal(size=(3, n_parts))
    logs = factors + random.normal(size=factors.shape)
    return frame(np.exp(logs)), np.arange(n_samples) % n_classes, {}


def sequenced(seed, ratio=3.0, effect=0.0, n_samples=80, n_parts=150):
    """Sparse counts. One class is sequenced ``ratio`` times as deeply as the other."""
    random, y = np.random.default_rng(seed), np.arange(n_samples) % 2
    logs = random.normal(0, 2, n_parts) + random.normal(size=(n_samples, n_parts))
    common = np.argsort(-logs.mean(axis=0))[5:15]
    logs[:, common] += effect * np.outer(y, np.resize([1, -1], len(common)))
    depth = 1000 * ratio**y * random.lognormal(0, 0.5, n_samples)
    return frame(random.multinomial(depth.astype(int), softmax(logs, axis=1))), y, {}


def thinned(seed, counts, share):
    """Real counts with random labels, one class thinned to a ``share`` of its reads."""
    random = np.random.default_rng(seed)
    counts = counts.iloc[random.permutation(len(counts))[:100]].astype(int)
    y = np.arange(len(counts)) % 2
    counts = frame(random.binomial(counts, np.where(y, share, 1)[:, None]))
    return counts[counts.any(axis=1)], y[counts.any(axis=1)], {}


def as_proportions(study):
    def closed(seed):
        X, y, options = study(seed)
        return X.div(X.sum(axis=1), axis=0), y, options

    return closed


def batches(seed, numeric_response=False, n_samples=80, n_parts=40):
    """Four batches differ in their parts and in their response, in no rising order."""
    random, batch = np.random.default_rng(seed), np.arange(n_samples) % 4
    logs = random.normal(size=(n_samples, n_parts)) + random.normal(size=(4, n_parts))[batch]
    y = 1 * (random.random(n_samples) < np.array([0.8, 0.2, 0.2, 0.8])[batch])
    y = y + random.normal(0, 0.3, n_samples) if numeric_response else y
    X = frame(np.exp(logs)).assign(batch=[f"0{code + 1}" for code in batch])
    return X, y, {"covariates": ["batch"]}


def with_age(seed, n_samples=14, n_parts=30):
    """Noise, beside a covariate whose AUC is 0.7."""
    X, y, _ = shifted(seed, n_samples // 2, n_samples // 2, n_parts)
    age = 0.75 * y + np.random.default_rng([seed, 1]).normal(size=n_samples)
    return X.assign(age=age), y, {"covariates": ["age"]}


def subjects(seed, n_subjects=20, n_each=4, n_parts=50):
    """Each subject has a composition of its own, and a class by chance."""
    random, subject = np.random.default_rng(seed), np.arange(n_subjects).repeat(n_each)
    logs = random.normal(size=(n_subjects, n_parts))[subject]
    return frame(np.exp(logs + random.normal(0, 0.4, logs.shape))), subject % 2, {}
