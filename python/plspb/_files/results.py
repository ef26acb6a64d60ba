"""Each run replaces all files of the run before, and no others.

A fit and a study (`compare` or `study`) may share a folder: a study must not cost a fitted model.
A hidden manifest lists a run's files with their checksums. Files that have been edited since, and
those of version 0.2.0, which wrote no manifest, are recognised by their name and content.
"""

import hashlib
import re
from collections.abc import Iterable, Mapping
from pathlib import Path

from plspb._files.write import as_bytes, write_folder
from plspb._support.messages import listing, notify

MANIFEST = ".plspb-files"
_DESIGN = "(one-block|equal-blocks|unequal-blocks)"
_OF_A_STUDY = re.compile(r"summary\.csv|inclusion\.csv|.*\.png")
_SIGNATURES = {
    r"model\.json": rb'\{\s*"format": "plspb-model"',
    r"report\.html": rb"<!DOCTYPE html>.*<footer>Made with plspb",
    r"balances\.csv": rb"balance,part,side,coefficient",
    r"markers\.csv": rb"part,(class,)?effect[^\n]*,q_value,marker,",
    r"cohorts\.csv": rb"cohort,n,measure,model",
    r"values\.csv": rb"sample,[^\n]*,PB1\b",
    r"errors\.csv": rb"(design,)?(method,)?size,error,spread",
    r"outliers\.csv": rb"sample,distance,residual,set_aside",
    r"hazard_ratios\.csv": rb"term,hazard_ratio,per_doubling",
    r"summary\.csv": rb"(design,method|method,size),error,spread",
    r"inclusion\.csv": rb"design,(method|index)\b",
    # Our pictures lack the text chunk that matplotlib writes by default.
    rf"(errors|{_DESIGN}-(errors|covariance|inclusion))\.png": rb"\x89PNG.{33}pHYs.{17}IDAT",
}


def write_results(folder: Path, files: Mapping[str, str | bytes]) -> list[str]:
    """Replace the earlier run with these files. Returns the names of the files removed."""
    refuse_foreign(folder, files)
    is_study = any(map(_OF_A_STUDY.fullmatch, files))
    listed, left = _manifest(folder), _earlier_run(folder).difference(files)
    stale = sorted(name for name in left if bool(_OF_A_STUDY.fullmatch(name)) == is_study)
    edited = [name for name in listed if name not in {*files, *left}]
    contents = {name: (folder / name).read_bytes() for name in sorted(left.difference(stale))}
    lines = [f"{_checksum(as_bytes(own))}  {name}\n" for name, own in {**contents, **files}.items()]
    write_folder(folder, {MANIFEST: "".join(lines), **files}, remove=stale)
    if edited:
        notify([f"{listing(edited)} in {folder} is not from this run. It was edited, so it stays."])
    return stale


def refuse_foreign(folder: Path, names: Iterable[str]) -> None:
    """Refuse to overwrite a file that plspb did not write."""
    ours = _earlier_run(folder)
    for path in (folder / name for name in names if name not in ours):
        if path.is_file() and path.stat().st_size and not _has_signature(path):
            raise ValueError(
                f"{path} is not as plspb wrote it, and would be overwritten. Move it, or choose "
                "another folder."
            )


def _earlier_run(folder: Path) -> set[str]:
    listed = _manifest(folder)
    unchanged = {name for name in listed if _checksum((folder / name).read_bytes()) == listed[name]}
    if listed and unchanged == set(listed):
        return unchanged
    # Every run writes errors.csv. Without it, a model or a report was saved here by the user.
    if not (listed or _has_signature(folder / "errors.csv")):
        return set()
    return unchanged | {path.name for path in folder.iterdir() if _has_signature(path)}


def _manifest(folder: Path) -> dict[str, str]:
    """The checksum of each listed file that is still in the folder."""
    path = folder / MANIFEST
    text = path.read_text("utf-8", errors="replace") if path.is_file() else ""
    entries = re.findall(r"^(\w{64})  ([^/\\:\n]+)$", text, re.MULTILINE)
    return {name: checksum for checksum, name in entries if (folder / name).is_file()}


def _has_signature(path: Path) -> bool:
    for name, start in _SIGNATURES.items():
        if re.fullmatch(name, path.name) and path.is_file():
            return bool(re.match(start, path.read_bytes(), re.DOTALL))
    return False


def _checksum(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()
