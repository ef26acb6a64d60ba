"""Ordinary study designs, with and without a signal. benchmarks/verdict.py runs them many times.

Each takes a seed, and gives the table, the response and the model's options, any groups among them.
"""

from functools import partial

import numpy as np
import pandas as pd
from scipy.special import ndtri, softmax

import plspb
from plspb._support.carried import carry_metadata


def frame(values):
    return pd.DataFrame(values).add_prefix("p").rename(index="s{}".format)


def arguments(study, **more):
    """The model that suits a study, the table, the response and the groups."""
    X, y, options = study
    options = options | more
    groups = None if isinstance(options.get("groups"), str) else options.pop("groups", None)
    kind = plspb.PLSPBRegressor if np.asarray(y).dtype.kind == "f" else plspb.PLSPBClassifier
    kind = plspb.PLSPBSurvival if np.ndim(y) == 2 else kind
    return kind(**options), X, y, groups


def fitted(study, **more):
    model, *given = arguments(study, **more)
    return model.fit(*given)


def markers(study):
    *given, groups = arguments(study)
    return plspb.find_markers(*given, groups=groups)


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


def correlated_noise(seed, n_samples=60, n_parts=100, n_classes=2, effect=0.0):
    random = np.random.default_rng(seed)
    factors = random.normal(size=(n_samples, 3)) @ random.normal(size=(3, n_parts))
    logs = factors + random.normal(size=factors.shape)
    y = np.arange(n_samples) % n_classes
    logs[:, :6] += effect * np.outer(y, np.resize([1, -1], 6))
    return frame(np.exp(logs)), y, {}


def sequenced(seed, ratio=3.0, effect=0.0, n_samples=80, n_parts=150, one_in=2):
    """Sparse counts. One class is sequenced ``ratio`` times as deeply as the other."""
    random, y = np.random.default_rng(seed), 1 * (np.arange(n_samples) % one_in == 1)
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


def with_pseudocount(study):
    def added(seed):
        X, y, options = study(seed)
        return X + 1, y, options

    return added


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


def diluted(seed, form="raw", effect=0.0, n_samples=60, n_parts=60):
    """Intensities. Cases are 2.5 times as dilute, and 17% of the cells fall under one limit."""
    random, y = np.random.default_rng(seed), np.arange(n_samples) % 2
    logs = random.normal(0, 1, n_parts) + random.normal(0, 0.5, (n_samples, n_parts))
    logs[:, 0] += 5  # as creatinine, which is always detected
    logs[:, 1:13] += effect * np.outer(y, np.resize([1, -1], 12))
    logs += (random.normal(0, 0.3, n_samples) - np.log(2.5) * y)[:, None]
    X = frame(1000 * np.exp(logs)).where(logs > np.quantile(logs, 0.17))
    halves = X.fillna(X.min() / 2).fillna(1.0)
    quotients = (X / X.median()).median(axis=1)
    present = random.random((n_samples, n_parts - 1)) < 0.7
    forms = {
        "raw": X.fillna(0),
        "over one part": X.fillna(0).div(X["p0"], axis=0),
        "half the minimum": halves,
        "filled, then over one part": halves.div(X["p0"], axis=0),
        "PQN": X.fillna(0).div(quotients, axis=0),
        "shares": X.fillna(0).div(X.sum(axis=1), axis=0),
        "imputed": X,
        "sparse, PQN": X.drop(columns="p0").where(present).fillna(0).div(quotients, axis=0),
    }
    return forms[form], y, {"missing": "impute"} if form == "imputed" else {}


DILUTIONS = (
    "raw",
    "over one part",
    "half the minimum",
    "filled, then over one part",
    "PQN",
    "shares",
    "imputed",
    "sparse, PQN",
)


def under_the_limit(seed, n_markers=3):
    """No dilution, but a few faint parts fall fourfold in the cases, and mostly under the limit."""
    random, y = np.random.default_rng(seed), np.arange(60) % 2
    logs = random.normal(0, 1, 60) + random.normal(0, 0.5, (60, 60))
    logs[:, :n_markers] = random.normal(-1.2, 0.5, (60, n_markers)) - np.log(4) * y[:, None]
    return frame(1000 * np.exp(logs) * (logs > -2)), y, {}


def uneven_spread(seed, auc=0.5):
    """The 15 cases vary twice as much as the 65 controls."""
    X, y, _ = shifted(seed, 15, 65, 50, auc)
    extra = np.random.default_rng([seed, 1]).normal(0, np.sqrt(3), X.shape)
    return X * np.exp(extra * y[:, None]), y, {}


def curved(seed, effect=0.0, n_samples=150, n_parts=30, classes=False):
    """Parts and response both follow the log of the age, which is a covariate."""
    random = np.random.default_rng(seed)
    age = random.uniform(1, 80, n_samples)
    logs = np.outer(np.log(age), random.normal(size=n_parts))
    own = random.normal(0, 0.5, logs.shape)
    y = np.log(age) + effect * own[:, :6] @ np.resize([1, -1], 6) + random.normal(0, 0.3, n_samples)
    if classes:  # the youngest and the oldest are the cases
        y = 1 * (y - np.log(age) + ((age - 40) / 25) ** 2 > 0.7)
        logs = np.outer(((age - 40) / 25) ** 2, random.normal(size=n_parts))
    return frame(np.exp(logs + own)).assign(age=age), y, {"covariates": ["age"]}


def reruns(seed, auc=0.5, n_twice=17):
    """Some of 100 samples were measured again, under new ids."""
    X, y, _ = shifted(seed, 50, 50, 200, auc)
    random = np.random.default_rng([seed, 1])
    again = random.permutation(100)[:n_twice]
    second = X.to_numpy()[again] * random.lognormal(0, 0.1, (n_twice, 200))
    return frame(np.vstack((X, second))), np.append(y, y[again]), {}


def exposed(seed, auc=0.5, n_samples=200):
    """A yes/no covariate, with 45% cases against 3%."""
    random = np.random.default_rng([seed, 1])
    exposure = np.arange(n_samples) % 3 == 0
    y = 1 * (random.random(n_samples) < np.where(exposure, 0.45, 0.03))
    X = shifted(seed, y.sum(), n_samples - y.sum(), 30, auc)[0]
    order = np.argsort(-y, kind="stable")
    return X.assign(exposed=1.0 * exposure[order]), y[order], {"covariates": ["exposed"]}


def sites(seed, n_groups, auc=0.5, n_each=30, n_parts=20):
    """Groups with their own baselines, within which the class varies."""
    n = n_groups * n_each
    X, y, _ = shifted(seed, n // 2, n // 2, n_parts, auc, n_markers=6)
    group = np.arange(n) % n_groups
    X *= np.random.default_rng([seed, 1]).lognormal(0, 0.5, (n_groups, n_parts))[group]
    return X, y, {"groups": group}


def cages(seed, n_groups, effect=0.0, n_each=5, n_parts=20):
    """Each cage has a composition of its own, and one class."""
    random, cage = np.random.default_rng(seed), np.arange(n_groups).repeat(n_each)
    logs = random.normal(size=(n_groups, n_parts))[cage] + random.normal(size=(len(cage), n_parts))
    logs[:, :6] += effect * np.outer(cage % 2, np.resize([1, -1], 6))
    return frame(np.exp(logs)), cage % 2, {"groups": cage}


def visits(seed, r2=0.0, n_subjects=40):
    """Two visits, between which neither the response nor the parts change much."""
    X, y, _ = numeric(seed, n_subjects, 20, r2)
    random, subject = np.random.default_rng([seed, 1]), np.arange(n_subjects).repeat(2)
    X = frame(X.to_numpy()[subject] * random.lognormal(0, 0.2, (len(subject), 20)))
    return X, y[subject] + random.normal(0, 0.05, len(subject)), {"groups": subject}


def lognormal(seed, r2=0.0, n_samples=80):
    X, y, _ = numeric(seed, n_samples, 20, r2)
    return X, np.exp(y), {}


def stray_column(seed):
    """Noise, beside an age that is taken for a part and tells the class."""
    X, y, _ = shifted(seed, 30, 30, 20)
    age = np.random.default_rng([seed, 1]).normal(35 + 30 * y, 7).clip(1)
    return (X**0.3).assign(age=age), y, {}


def pairs(seed, effect=0.0, n_subjects=20, n_parts=50):
    """Before and after, in subjects that differ far more than their two samples do."""
    random, subject = np.random.default_rng(seed), np.arange(n_subjects).repeat(2)
    y, logs = np.arange(len(subject)) % 2, random.normal(0, 2, (n_subjects, n_parts))[subject]
    logs += random.normal(0, 0.5, logs.shape)
    logs[:, :6] += effect * np.outer(y, np.resize([1, -1], 6))
    return frame(np.exp(logs)), y, {"groups": subject, "paired": True}


def replicated_pairs(seed, effect=0.0):
    """Each sample of the pairs was measured three times."""
    X, y, options = pairs(seed, effect)
    noise = np.random.default_rng([seed, 1]).lognormal(0, 0.15, (3 * len(X), X.shape[1]))
    groups = options["groups"].repeat(3)
    return frame(X.to_numpy().repeat(3, axis=0) * noise), y.repeat(3), options | {"groups": groups}


def survival(seed, effect=0.0, n_samples=120, n_parts=50):
    """The hazard follows an age, as some of the parts do, and perhaps one balance."""
    random = np.random.default_rng(seed)
    age, logs = random.normal(size=n_samples), random.normal(size=(n_samples, n_parts))
    risk = 0.7 * age + effect * logs[:, :4] @ [1, -1, 1, -1]
    time, end = random.exponential(np.exp(-risk)), random.exponential(2, n_samples)
    X = frame(np.exp(logs + np.outer(age, random.normal(0, 0.5, n_parts)))).assign(age=age)
    y = pd.DataFrame({"time": np.minimum(time, end), "event": time <= end}, X.index)
    return X, y, {"covariates": ["age"]}


def cohorts(seed, n_cohorts, effect=0.0, n_each=60, n_parts=40, response="classes"):
    """Each cohort has its own baseline in the parts, and its own share of cases or mean."""
    random, cohort = np.random.default_rng(seed), np.arange(n_cohorts).repeat(n_each)
    logs = random.normal(size=(n_cohorts, n_parts))[cohort] + random.normal(
        size=(len(cohort), n_parts)
    )
    level = np.linspace(0.2, 0.8, n_cohorts)[cohort]
    y = hidden = 1 * (np.tile(np.arange(n_each), n_cohorts) < level * n_each)
    if response != "classes":
        hidden = random.normal(0, 0.5, len(cohort))
        y = hidden + 3 * level
    logs[:, :6] += effect * np.outer(hidden, np.resize([1, -1], 6))
    X = frame(np.exp(logs)).assign(study=[f"c{code}" for code in cohort])
    if response == "survival":
        time = np.exp(-2 * y + random.normal(0, 0.5, len(y)))
        y = pd.DataFrame({"time": time, "event": random.random(len(y)) < 0.7}, X.index)
    return X, y, {"cohorts": "study"}


def unnamed_cohorts(seed, effect=0.0):
    """The cohort is a column of the file, which the user does not name."""
    X, y, _ = cohorts(seed, 3, effect)
    parts = X.drop(columns="study")
    parts.attrs["metadata"] = carry_metadata(X[["study"]])
    return parts, y, {}


def over_time(seed, effect=0.0, delay=0.0, n_subjects=30, n_each=5, n_parts=30):
    """All parts drift with time. One class is sampled later by ``delay``, of 100 days."""
    random, subject = np.random.default_rng(seed), np.arange(n_subjects).repeat(n_each)
    y = subject % 2
    day = random.uniform(0, 100, len(y)) + delay * y
    logs = random.normal(0, 0.6, (n_subjects, n_parts))[subject] + random.normal(
        size=(len(y), n_parts)
    )
    logs += np.outer(np.sqrt(day / 10), random.normal(size=n_parts))
    logs[:, :6] += effect * np.outer(y, np.resize([1, -1], 6))
    X = frame(np.exp(logs)).assign(subject=[f"m{code}" for code in subject], day=day)
    return X, y, {"groups": "subject", "sampled_at": "day"}


def shares_from_depths(seed, effect=0.0):
    return as_proportions(partial(sequenced, effect=effect))(seed)


# For markers: each study without a signal, and the arguments that plant one.
MARKER_STUDIES = {
    "a class of 10%": (partial(shifted, n_cases=10, n_controls=90, n_parts=100), {"auc": 0.999}),
    "a class of 10%, sparse counts": (partial(sequenced, ratio=1.0, one_in=10), {"effect": 2.0}),
    "20 samples": (partial(shifted, n_cases=10, n_controls=10, n_parts=100), {"auc": 1 - 1e-6}),
    "three classes": (partial(correlated_noise, n_classes=3), {"effect": 1.5}),
    "a log-normal response": (lognormal, {"r2": 0.8}),
    "unequal depths": (sequenced, {"effect": 1.0}),
    "shares from unequal depths": (shares_from_depths, {"effect": 1.0}),
    **{f"dilution, {form}": (partial(diluted, form=form), {"effect": 0.8}) for form in DILUTIONS},
    "repeated subjects": (partial(cages, n_groups=20), {"effect": 2.0}),
    "two visits, a steady response": (visits, {"r2": 0.95}),
    "pairs": (pairs, {"effect": 0.8}),
    "pairs in triplicate": (replicated_pairs, {"effect": 0.8}),
    "a small class that varies more": (uneven_spread, {"auc": 1 - 1e-6}),
    "a curved confounder": (curved, {"effect": 0.3}),
    "survival": (survival, {"effect": 0.6}),
    "3 cohorts": (partial(cohorts, n_cohorts=3), {"effect": 0.8}),
    "one class sampled later": (partial(over_time, delay=30), {"effect": 2.0}),
}
