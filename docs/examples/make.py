"""Make up the files of the worked studies: ``python docs/examples/make.py``.

Taxa and metabolites have real names, but every number is simulated.
"""

import hashlib
from pathlib import Path

import numpy as np
import pandas as pd
from scipy.special import softmax

HERE = Path(__file__).parent
FAMILIES = {
    "Bacteroidota; Bacteroidia; Bacteroidales; Bacteroidaceae": "Bacteroides",
    "Bacteroidota; Bacteroidia; Bacteroidales; Prevotellaceae": "Prevotella Paraprevotella",
    "Bacteroidota; Bacteroidia; Bacteroidales; Rikenellaceae": "Alistipes",
    "Bacteroidota; Bacteroidia; Bacteroidales; Tannerellaceae": "Parabacteroides",
    "Bacteroidota; Bacteroidia; Bacteroidales; Marinifilaceae": "Odoribacter Butyricimonas",
    "Firmicutes; Clostridia; Lachnospirales; Lachnospiraceae": "Blautia Roseburia Dorea "
    "Coprococcus Anaerostipes Lachnospira Agathobacter Fusicatenibacter Lachnoclostridium",
    "Firmicutes; Clostridia; Oscillospirales; Ruminococcaceae": "Faecalibacterium Ruminococcus "
    "Subdoligranulum Anaerotruncus",
    "Firmicutes; Clostridia; Oscillospirales; Oscillospiraceae": "Oscillibacter Flavonifractor",
    "Firmicutes; Negativicutes; Veillonellales; Veillonellaceae": "Veillonella Dialister",
    "Firmicutes; Bacilli; Lactobacillales; Streptococcaceae": "Streptococcus Lactococcus",
    "Firmicutes; Bacilli; Lactobacillales; Enterococcaceae": "Enterococcus",
    "Actinobacteriota; Actinobacteria; Bifidobacteriales; Bifidobacteriaceae": "Bifidobacterium",
    "Actinobacteriota; Coriobacteriia; Coriobacteriales; Coriobacteriaceae": "Collinsella",
    "Actinobacteriota; Coriobacteriia; Coriobacteriales; Eggerthellaceae": "Eggerthella Slackia",
    "Proteobacteria; Gammaproteobacteria; Enterobacterales; Enterobacteriaceae": "Escherichia "
    "Klebsiella",
    "Proteobacteria; Gammaproteobacteria; Burkholderiales; Sutterellaceae": "Sutterella "
    "Parasutterella",
    "Verrucomicrobiota; Verrucomicrobiae; Verrucomicrobiales; Akkermansiaceae": "Akkermansia",
}
IN_CASES = {"Escherichia": 0.8, "Veillonella": 0.8, "Faecalibacterium": -0.8, "Roseburia": -0.8}
METABOLITES = (
    "alanine arginine asparagine aspartate glutamate glutamine glycine histidine isoleucine "
    "leucine lysine methionine phenylalanine proline serine threonine tryptophan tyrosine valine "
    "taurine citrulline ornithine citrate succinate fumarate malate lactate pyruvate hippurate "
    "urate xanthine hypoxanthine uracil pseudouridine kynurenine carnitine betaine choline "
    "creatine trigonelline palmitate stearate"
)
WITH_EGFR = {"citrate": 0.45, "glycine": 0.45, "kynurenine": -0.45, "pseudouridine": -0.45}
FROM_THE_TUBES = ["palmitate", "stearate"]


def variants(random: np.random.Generator) -> pd.DataFrame:
    """One to five sequence variants of each genus, as QIIME 2 names them."""
    rows = [
        (genus, f"Bacteria; {family}; {genus}".split("; "))
        for family, genera in FAMILIES.items()
        for genus in genera.split()
        for _ in range(random.integers(1, 6))
    ]
    taxa = ["; ".join(map("{}__{}".format, "dpcofg", ranks)) for _, ranks in rows]
    ids = [hashlib.md5(bytes([i])).hexdigest() for i in range(len(rows))]
    table = pd.DataFrame({"Taxon": taxa, "genus": [genus for genus, _ in rows]}, ids)
    return table.rename_axis("Feature ID")


def microbiome(random: np.random.Generator, n: int = 120) -> None:
    """Cases differ in four genera, and were sequenced half as deeply. Runs differ too."""
    taxa, case, run = variants(random), np.arange(n) % 2, random.integers(0, 3, n)
    genus, genera = pd.factorize(taxa["genus"])
    logs = random.normal(0, 1.8, len(genera)) + random.normal(size=(n, len(genera)))
    logs += random.normal(0, 0.3, (3, len(genera)))[run]
    logs += np.outer(case, [IN_CASES.get(name, 0) for name in genera])
    logs = logs[:, genus] + random.normal(size=len(taxa)) + random.normal(size=(n, len(taxa)))
    depth = random.lognormal(np.log(5000), 0.4, n) / (1 + case)
    ids = pd.Index([f"S{i + 1:03}" for i in range(n)], name="sample-id")
    counts = random.multinomial(depth.astype(int), softmax(logs, axis=1))
    table = pd.DataFrame(counts.T, taxa.index.rename("#OTU ID"), ids).to_csv(sep="\t")
    (HERE / "feature-table.tsv").write_text("# Constructed from biom file\n" + table)
    taxa["Confidence"] = random.uniform(0.8, 1, len(taxa)).round(3)
    taxa.drop(columns="genus").to_csv(HERE / "taxonomy.tsv", sep="\t")
    facts = pd.DataFrame({"status": np.where(case, "case", "control"), "run": run + 1}, ids)
    types = pd.DataFrame("categorical", pd.Index(["#q2:types"], name=ids.name), facts.columns)
    pd.concat([types, facts]).to_csv(HERE / "metadata.tsv", sep="\t")


def metabolomics(random: np.random.Generator, n: int = 90) -> None:
    """Urines of unequal dilution, with a pooled QC before every tenth and a blank every 30th."""
    names, kidney = METABOLITES.split(), random.normal(size=n)
    typical = random.normal(4, 1.3, len(names))
    logs = typical + random.normal(0, 0.5, (n, len(names))) + random.normal(0, 0.6, (n, 1))
    logs += np.outer(kidney, [WITH_EGFR.get(name, 0) for name in names])
    pooled = typical + random.normal(0, 0.06, (n // 10, len(names)))
    amounts = pd.DataFrame(np.exp(np.vstack([logs, pooled, np.full((3, len(names)), -5)])))
    amounts.columns = names
    amounts[FROM_THE_TUBES] += random.lognormal(5, 0.3, (len(amounts), 2))
    cells = amounts.map(lambda amount: f"{amount:.3g}" if amount >= 2 else "<2")
    cells[:n] = cells[:n].mask(random.random((n, len(names))) < 0.01)
    ids = [f"U{i + 1:02}" for i in range(n)] + [f"QC{i + 1}" for i in range(n // 10)]
    facts = pd.DataFrame({"Sample ID": [*ids, "Blank1", "Blank2", "Blank3"]})
    facts["Type"] = np.repeat(["Sample", "QC", "Blank"], [n, n // 10, 3])
    facts["eGFR"] = pd.Series(75 + 16 * kidney + random.normal(0, 9, n)).round().astype("Int64")
    order = np.argsort(np.r_[np.arange(n), np.arange(0, n, 10) - 0.3, np.arange(0, n, 30) - 0.6])
    sheet = facts.join(cells).iloc[order]
    sheet.insert(1, "Injection", np.arange(len(sheet)) + 1)
    units = pd.DataFrame([dict.fromkeys(names, "µmol/L")], columns=sheet.columns)
    pd.concat([units, sheet.astype(object)]).to_csv(HERE / "urine.csv", index=False)


def hospitals(random: np.random.Generator, n_each: int = 60) -> None:
    """Four hospitals differ in their genera and their share of cases. Cases differ as above."""
    genera, site = " ".join(FAMILIES.values()).split(), np.arange(4).repeat(n_each)
    case = random.random(len(site)) < np.array([0.25, 0.4, 0.6, 0.75])[site]
    logs = random.normal(size=len(genera)) + random.normal(size=(len(site), len(genera)))
    logs += random.normal(0, 0.7, (4, len(genera)))[site]
    logs += np.outer(case, [IN_CASES.get(name, 0) for name in genera])
    depth = random.lognormal(np.log(3000), 0.3, len(site)).astype(int)
    counts = pd.DataFrame(random.multinomial(depth, softmax(logs, axis=1)), columns=genera)
    facts = {"hospital": np.array(["north", "east", "south", "west"])[site]}
    table = pd.DataFrame(facts | {"status": np.where(case, "case", "control")}).join(counts)
    table.index = pd.Index([f"H{i + 1:03}" for i in range(len(site))], name="sample")
    table.to_csv(HERE / "hospitals.csv")


if __name__ == "__main__":
    microbiome(np.random.default_rng(1))
    metabolomics(np.random.default_rng(1))
    hospitals(np.random.default_rng(1))
