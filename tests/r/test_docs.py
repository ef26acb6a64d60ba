"""The R code in the documentation runs as typed."""

import re

from support import ROOT

# The tests' own set-up stands in for these lines.
INSTALLING = re.compile(r"^(install\.packages|remotes::install_\w+|install_plspb)\(.*$", re.M)


def r_code(page):
    blocks = re.findall(r"^```r\n(.*?)^```", (ROOT / page).read_text("utf-8"), re.S | re.M)
    return INSTALLING.sub("", "".join(blocks))


def test_the_r_blocks_run(run_r, tmp_path):
    # One R for both pages, to start Python once; the second finds nothing of the first.
    code = r_code("README.md") + "\nrm(list = ls())\n" + r_code("docs/r.md")
    assert "one-standard-error rule" in run_r(code, tmp_path).stdout
    assert "OTU_" in (tmp_path / "report.html").read_text("utf-8")
