"""What a fit prints, and the command that its report shows."""

import re
import shlex
from functools import partial
from pathlib import Path

import joblib
import numpy as np
import pandas as pd
import pytest

from pages import repeating_code, words
from plspb._cli import cores
from plspb._support import progress
from support import random_table

QUICK = "--n-repeats 1 --max-balances 3 --n-permutations 19"


@pytest.fixture
def lineages(run):
    """Many parts whose names are whole lineages, as R writes them."""
    X, y = random_table(30, 300)
    stem = "k__Bacteria.p__Firmicutes.c__Clostridia.o__Clostridiales.f__Lachnospiraceae"
    X.columns = [f"{stem}.g__Genus{j}.s__Genus{j}_alba" for j in range(300)]
    X.assign(y=y).rename_axis("sample").to_csv("long.csv")


@pytest.mark.parametrize("more", ["", "--out o", "--max-parts 6"])
def test_a_fit_is_short_and_leads_with_the_answers(run, lineages, more):
    status, out, err = run(f"fit long.csv --response y {QUICK} {more}")
    lines = out.splitlines()
    assert (status, err) == (0, "")
    assert len(lines) <= 25
    assert max(map(len, lines)) <= 88
    assert "Genus0 alba" in out
    leads = [line.split()[0] for line in lines if re.match(r"(Read|[A-Z]\w+:) ", line)]
    assert leads[:3] == ["Read", "Verdict:", "Markers:"]
    assert lines[2].startswith("Verdict: ")


def test_a_check_from_the_metadata_reaches_the_terminal_and_the_report(run):
    X, y = random_table(20, 5, noise=0.1)
    noise = np.random.default_rng(0).lognormal(0, 0.3, (40, 5))
    table = (pd.concat([X, X]) * noise).assign(y=[*y, *y], subject=[*X.index, *X.index])
    table.reset_index(drop=True).rename("id{}".format).rename_axis("sample").to_csv("twice.csv")
    out = " ".join(run(f"fit twice.csv --response y --out o {QUICK}")[1].split())
    page = words(Path("o/report.html").read_text("utf-8"))
    for said in "It is unclear whether the composition predicts y.", "give --groups subject":
        assert said in out
        assert said in page


def test_the_command_on_the_page_repeats_the_run_on_any_cores(run, tmp_path, monkeypatch):
    Path("t.csv").rename("my table's.csv")
    line = f"fit --response kind --positive a --drop cage=u --exclude y age --out o {QUICK}"
    assert run(line, "--random-state", 3, "my table's.csv")[0] == 0
    first = {path.name: path.read_bytes() for path in Path("o").iterdir()}
    Path("o").rename("first")
    page = first["report.html"].decode()
    assert "Samples whose cage was 'u' were left out." in words(page, "methods")
    program, *arguments = shlex.split(repeating_code(page))
    monkeypatch.setattr(cores, "cpu_count", lambda: 2)
    assert (program, run("", *arguments)[0]) == ("plspb", 0)
    assert {path.name: path.read_bytes() for path in Path("o").iterdir()} == first


def test_all_cores_are_taken_unless_memory_or_the_user_forbids(monkeypatch):
    monkeypatch.setattr(cores, "cpu_count", lambda: 8)
    for n_cells, wanted in (10**4, 8), (2 * 10**7, 3), (10**9, 1):
        with cores.all_cores(n_cells):
            assert (joblib.Parallel().n_jobs, joblib.Parallel(n_jobs=1).n_jobs) == (wanted, 1)


# Python hides these from users, but pytest would have an old matplotlib's printed as notes.
@pytest.mark.filterwarnings("ignore::DeprecationWarning")
def test_a_report_shows_one_bar_that_only_moves_on(run, monkeypatch):
    monkeypatch.setattr(progress, "_SECONDS_BEFORE_BAR", 0)
    monkeypatch.setattr(progress, "_is_watched", lambda: True)
    monkeypatch.setattr(progress, "tqdm", partial(progress.tqdm, mininterval=0))
    err = run(f"fit t.csv --response y --exclude age --out o {QUICK}")[2]
    shares = [int(share) for share in re.findall(r"(\d+)%\|", err)]
    assert shares == sorted(shares)
    assert (shares[0], shares[-1], "\n" in err) == (0, 100, False)
    for said in "nested cross-validation", "permutations", "stability", "figures", " left":
        assert said in err
