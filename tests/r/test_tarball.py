"""The tarball for a release has the layout and the licence file that CRAN asks for."""

import shutil
import subprocess
import tarfile

import pytest

from support import ROOT

STANDARD = {"DESCRIPTION", "LICENSE", "NAMESPACE", "R", "data", "inst", "man", "tests", "vignettes"}


@pytest.mark.skipif(not shutil.which("R"), reason="R is not installed")
def test_the_tarball_is_a_standard_r_package(tmp_path):
    build = ["sh", ROOT / "r-wrapper" / "build.sh", "--no-build-vignettes", "--no-manual"]
    subprocess.run(build, cwd=tmp_path, check=True, capture_output=True)
    with tarfile.open(next(tmp_path.glob("plspb_*.tar.gz"))) as tarball:
        names = tarball.getnames()
        licence = tarball.extractfile("plspb/LICENSE").read().decode()
    assert {name.split("/")[1] for name in names if "/" in name} == STANDARD
    assert "plspb/inst/python/plspb/_r/serve.py" in names
    fields = dict(line.split(": ") for line in licence.splitlines())
    assert list(fields) == ["YEAR", "COPYRIGHT HOLDER"]
    assert " ".join(fields.values()) in (ROOT / "LICENSE.md").read_text("utf-8")
