import numpy as np
import pytest

from plspb._cli import cores
from plspb._cli.main import main
from support import classes_of, count_table


@pytest.fixture
def run(capsys, tmp_path, monkeypatch):
    """Run a command in an empty folder that holds t.csv; return status, stdout and stderr."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(cores, "cpu_count", lambda: 1)  # these runs are over before workers start
    X, y = count_table(24, 6)
    facts = {"y": y, "kind": classes_of(y), "age": np.arange(24) % 5, "cage": list("uvwxyz") * 4}
    X.rename(columns={"p0": "=1+1"}).assign(**facts).rename_axis("sample").to_csv("t.csv")

    def run(line, *more):
        try:
            status = main([*line.split(), *map(str, more)])
        except SystemExit as stop:
            status = stop.code
        out, err = capsys.readouterr()
        return status, out, err

    return run
