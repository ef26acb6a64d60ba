"""Random tables, written in each layout and each form, come back cell for cell."""

import csv
import gzip
import io
import zipfile
from xml.sax.saxutils import escape

import numpy as np
import pandas as pd
import pytest

from plspb import read_table
from plspb._files import forms
from plspb._support import limits

NAMES = ["alanine", "Cd", "PC 34:1", "1,2-diol", "β-OH", "OTU_", "g__[Ru]", 'a "b"', "X - 07"]


def draw(seed):
    """Amounts with zeros and blanks, and a class for each sample."""
    random = np.random.default_rng(seed)
    n, d = random.integers(6, 30), random.integers(3, 25)
    values = random.lognormal(5, 2, (n, d)).round(random.choice([0, 2, 6]))
    values[1:, 1:][random.random((n - 1, d - 1)) < 0.2] = 0
    values[1:, 1:][random.random((n - 1, d - 1)) < 0.05] = np.nan
    stem = random.choice(["S", "mouse-", "2021_run ", "T"])
    samples = [f"{stem}{i}" for i in random.permutation(3 * n)[:n]]
    parts = [f"{random.choice(NAMES)}{j}" for j in range(d)]
    y = pd.Series(random.permutation(np.resize(["ctl", "case"], n)), samples)
    return pd.DataFrame(values, samples, parts), y


def by_sample(X):
    return [["" if np.isnan(value) else value for value in row] for row in X.to_numpy().tolist()]


def by_part(X):
    return zip(range(X.shape[1]), X.columns, by_sample(X.T), strict=True)


def plain(X, y):
    return [
        ["sample", "grp", *X],
        *([s, y[s], *r] for s, r in zip(y.index, by_sample(X), strict=True)),
    ]


def counted(X, y):
    place = 2 + len(X) % X.shape[1]
    numbers = ["run", *range(101, 101 + len(X))]
    return [[*r[:place], n, *r[place:]] for n, r in zip(numbers, plain(X, y), strict=True)]


def lab_sheet(X, y):
    header, *body = plain(X, y)
    body = [["n.d." if cell == 0 else cell for cell in row] for row in body]
    units, limit = np.resize(["%", "µg/L"], X.shape[1]).tolist(), [0.5] * X.shape[1]
    methods = ["", "", *["ICP-MS"] * X.shape[1]]
    return [["Job 17"], methods, header, ["", "", *units], ["LOD", "", *limit], *body]


def classes_above(X, y):
    return [["grp", *y], ["id", *X.index], *([part, *row] for _, part, row in by_part(X))]


def empty_corner(X, y):
    above = [["", "", "", "grp", *y], ["", "", "", "Order", *range(len(X))]]
    body = [[part, 90.25 + j, 0.5 * j, "lipid", *row] for j, part, row in by_part(X)]
    return [*above, ["Name", "m/z", "score", "Kind", *X.index], *body]


def ids_above(X, y):
    above = [["", "", "SAMPLE NAME", *X.index], ["", "", "grp", *y]]
    body = [[j + 1, part, "H1", *row] for j, part, row in by_part(X)]
    return [*above, ["SORT", "BIOCHEMICAL", "Group HMDB", *y.str.upper()], *body]


def several_measures(X, y):
    header = [f"datafile:{s}.mzML:{what}" for s in X.index for what in ("rt", "height", "area")]
    body = [
        [part, 90.25 + j, *(cell for area in row for cell in (1.5, 7.25, area))]
        for j, part, row in by_part(X)
    ]
    return [["id", "mz", *header], *body]


def strata(X, y):
    rows = [["# Pathway", *(X.index + "_Abundance-RPKs")], ["UNMAPPED", *[9.5] * len(X)]]
    for _, part, row in by_part(X):
        rows += [[part, *row], [f"{part}|g__A.s__A_b", *[0] * len(X)]]
    return rows


def as_text(rows, path, separator):
    with path.open("w", newline="", encoding="utf-8") as file:
        csv.writer(file, delimiter=separator).writerows(rows)


def as_xlsx(rows, path):
    book = pytest.importorskip("openpyxl").Workbook()
    for row in rows:
        book.active.append([None if cell == "" else cell for cell in row])
    book.save(path)


def as_ods(rows, path, repeats=""):
    pytest.importorskip("python_calamine")

    def cell(value):
        if not isinstance(value, str):
            return f'<table:table-cell{repeats} office:value-type="float" office:value="{value}"/>'
        text = f'office:value-type="string"><text:p>{escape(value)}</text:p></table:table-cell>'
        return f"<table:table-cell {text}" if value else "<table:table-cell/>"

    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table", "text")
    )
    body = "".join(f"<table:table-row>{''.join(map(cell, row))}</table:table-row>" for row in rows)
    with zipfile.ZipFile(path, "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest/>")
        archive.writestr(
            "content.xml",
            f"<office:document-content {spaces}><office:body><office:spreadsheet>"
            f'<table:table table:name="data">{body}</table:table>'
            "</office:spreadsheet></office:body></office:document-content>",
        )


WRITERS = [
    lambda rows, path: as_text(rows, path, ","),
    lambda rows, path: as_text(rows, path, "\t"),
    as_xlsx,
    as_ods,
]
LAYOUTS = [plain, counted, lab_sheet, classes_above, empty_corner, ids_above]
JOINED = [several_measures, strata]


def check(table, X, y):
    assert (list(table.X.index), list(table.X)) == (list(X.index), list(X))
    np.testing.assert_array_equal(table.X, X)
    assert table.y.tolist() == y.tolist()


@pytest.mark.parametrize("seed", range(12))
@pytest.mark.parametrize("layout", LAYOUTS + JOINED)
def test_layouts(tmp_path, layout, seed):
    X, y = draw(seed)
    WRITERS[seed % len(WRITERS)](layout(X, y), tmp_path / "table")
    metadata = y[::-1].to_frame("grp") if layout in JOINED else None
    check(read_table(tmp_path / "table", response="grp", metadata=metadata), X, y)


@pytest.mark.parametrize("seed", range(4))
def test_parquet(tmp_path, seed):
    pytest.importorskip("pyarrow")
    X, y = draw(seed)
    batch = pd.Categorical(np.resize(["1", "2"], len(X)))
    X.assign(grp=y, batch=batch).rename_axis("tube" if seed % 2 else None).to_parquet(
        tmp_path / "t"
    )
    check(table := read_table(tmp_path / "t", response="grp"), X, y)
    assert table.metadata["batch"].tolist() == list(batch)


@pytest.mark.parametrize("seed", range(4))
def test_mwtab(save, seed):
    X, y = draw(seed)
    lines = [
        "#METABOLOMICS WORKBENCH",
        'PR:SUMMARY\ta stray " mark',
        *(f"SUBJECT_SAMPLE_FACTORS  \tm{s}\t{s}\tsex:F | grp:{y[s]}\tage=4" for s in y.index[::-1]),
        "MS_METABOLITE_DATA_START",
        "\t".join(["Samples", *X.index]),
        *("\t".join(map(str, [part, *row])).rstrip() for _, part, row in by_part(X)),
        "MS_METABOLITE_DATA_END",
    ]
    check(table := read_table(save("\r\n".join(lines)), response="grp"), X, y)
    assert list(table.metadata) == ["Subject", "age", "sex", "grp"]
    with pytest.raises(ValueError, match="cut short"):
        read_table(save("\n".join(lines[:-1])))


def artifact(name, content):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("0a/metadata.yaml", "uuid: 0a")
        archive.writestr(f"0a/data/{name}", content)
    return packed.getvalue()


@pytest.mark.parametrize("seed", range(4))
def test_qza(save, seed):
    biom, h5py = pytest.importorskip("biom"), pytest.importorskip("h5py")
    X, y = draw(seed)
    X, content = X.fillna(0), io.BytesIO()
    with h5py.File(content, "w") as file:
        biom.Table(X.to_numpy().T, list(X), list(X.index)).to_hdf5(file, "test")
    lineages = pd.Series([f"k__B; g__G{part[0]}" for part in X], X.columns, name="Taxon")
    table = read_table(
        save(artifact("feature-table.biom", content.getvalue())),
        taxonomy=save(artifact("taxonomy.tsv", lineages[::-1].to_csv(sep="\t")), "taxonomy"),
        metadata=y.to_frame("grp"),
        response="grp",
    )
    check(table, X, y)
    assert table.lineages == lineages.to_dict()


def test_an_archive_is_measured_before_it_is_unpacked(save, monkeypatch):
    path = save(artifact("feature-table.biom", b"0" * 100_000))
    monkeypatch.setattr(limits, "MAX_BYTES", 10_000)
    monkeypatch.setattr(zipfile.ZipFile, "open", lambda *_: pytest.fail("unpacked"))
    with pytest.raises(ValueError, match="unpacked, holds 100,008 bytes"):
        read_table(path)


def test_repeated_cells_and_parquet_are_measured_first(tmp_path, monkeypatch):
    as_ods([[1.5]] * 300, tmp_path / "t", ' table:number-columns-repeated="1000000"')
    with pytest.raises(ValueError, match="251 rows × 1,000,000 columns"):
        read_table(tmp_path / "t")
    pytest.importorskip("pyarrow")
    pd.DataFrame({"a": np.zeros(5000), "b": 0}).to_parquet(tmp_path / "t")
    monkeypatch.setattr(limits, "MAX_CELLS", 100)
    with pytest.raises(ValueError, match="5,000 rows × 2 columns"):
        read_table(tmp_path / "t")


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (gzip.compress(b"X\n\0\0\0\3\0\4\2\2", mtime=0), "readRDS.*R package"),
        (b"RDX3\nX\n\0\0\0\3", "readRDS.*R package"),
        (artifact("tree.nwk", "(a,b);"), "holds 'tree.nwk'"),
        (b"#METABOLOMICS WORKBENCH\n#END\n", "no table in it"),
    ],
    ids=["rds", "RData", "tree", "mwTab"],
)
def test_files_that_hold_no_table_say_what_to_do(save, content, message):
    with pytest.raises(ValueError, match=message):
        read_table(save(content))


def test_xls(request):
    pytest.importorskip("python_calamine")
    cases = request.path.parent / "cases"
    pd.testing.assert_frame_equal(read_table(cases / "idx.xls").X, read_table(cases / "idx.csv").X)


FORM = """
from plspb._files.opening.sheets import sheet_rows

def recognises(file):
    return file.start.startswith(b"PEAKS/1")

def read(file, request, notes):
    lines = file.stream.read().decode().splitlines()[1:]
    return sheet_rows((line.split("~") for line in lines), file.source)
"""


def test_a_new_form_is_one_file(save, monkeypatch):
    X, y = draw(0)
    path = save("\n".join(["PEAKS/1", *("~".join(map(str, row)) for row in empty_corner(X, y))]))
    monkeypatch.setattr(forms, "__path__", [*forms.__path__, str(save(FORM, "peaks.py").parent)])
    monkeypatch.setattr(forms, "_forms", forms._forms.__wrapped__)  # look again
    check(read_table(path, response="grp"), X, y)
