"""Simulate the example table of survival times: ``python docs/examples/make_survival.py``.

Every number is simulated. The genus names are labels only.
"""

from pathlib import Path

import numpy as np
import pandas as pd
from scipy.special import softmax

TARGET = Path(__file__).parents[2] / "inst-data" / "crohn_survival.csv"
GENERA = (
    "g__Turicibacter g__Parabacteroides g__[Ruminococcus] g__Sutterella "
    "f__Peptostreptococcaceae_g__ g__Ruminococcus g__Veillonella g__Bacteroides g__Eggerthella "
    "g__Faecalibacterium g__Coprococcus f__Lachnospiraceae_g__ g__Neisseria g__Haemophilus "
    "g__Blautia f__Enterobacteriaceae_g__ g__Klebsiella g__Dorea g__Dialister g__Anaerostipes "
    "g__Phascolarctobacterium g__Staphylococcus g__Actinomyces f__Gemellaceae_g__ g__Akkermansia "
    "g__Oscillospira o__Lactobacillales_g__ g__Adlercreutzia g__Odoribacter f__Clostridiaceae_g__ "
    "g__Prevotella g__Roseburia g__Lachnospira o__Clostridiales_g__ g__Granulicatella "
    "f__Erysipelotrichaceae_g__ f__Ruminococcaceae_g__ g__Clostridium g__Streptococcus "
    "g__Aggregatibacter g__Fusobacterium g__Conchiformibius g__Bifidobacterium g__Collinsella "
    "g__Holdemania g__[Eubacterium] f__Rikenellaceae_g__ g__Bilophila"
)
NUMERATOR = ["g__Dialister", "g__Streptococcus", "g__Veillonella"]
DENOMINATOR = ["g__Blautia", "g__Faecalibacterium", "g__Roseburia"]
HAZARD_RATIO = 1.7  # for each doubling of the ratio of the two geometric means
FOLLOW_UP = 10


def simulate(seed: int = 0, n: int = 150) -> pd.DataFrame:
    """Counts of genera, and times whose hazard follows one balance of their true shares."""
    # NumPy promises that RandomState, unlike Generator, draws the same in every version.
    random, genera = np.random.RandomState(seed), GENERA.split()
    side = np.isin(genera, NUMERATOR).astype(float) - np.isin(genera, DENOMINATOR)

    # The genera of the balance are common, so that their counts show it. Many others are rare.
    common, others = random.normal(2, 0.5, len(genera)), random.normal(-2, 2.5, len(genera))
    logs = np.where(side, common, others) + random.normal(0, 1.2, (n, len(genera)))
    # Gradients among the patients correlate the genera. One of them moves the balance.
    logs += random.normal(size=(n, 3)) @ random.normal(0, 0.3, (3, len(genera)))
    logs += np.outer(random.normal(0, 0.4, n), side)
    depth = random.lognormal(np.log(5000), 0.4, (n, 1))
    counts = random.poisson(depth * softmax(logs, axis=1))

    doublings = logs @ side / len(NUMERATOR) / np.log(2)
    hazard = HAZARD_RATIO ** (doublings - doublings.mean())
    end = 7 * (random.exponential(size=n) / hazard) ** (1 / 1.5)  # Weibull, of shape 1.5
    lost = np.minimum(random.exponential(40, n), FOLLOW_UP)

    table = pd.DataFrame(counts, pd.Index([f"S{i + 1}" for i in range(n)], name="sample"), genera)
    time = np.ceil(100 * np.minimum(end, lost)) / 100
    return table.assign(event=(end <= lost).astype(int), time=time)


if __name__ == "__main__":
    simulate().to_csv(TARGET, lineterminator="\n")
