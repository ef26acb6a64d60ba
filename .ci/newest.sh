#!/bin/sh
# Runs the Python tests and R CMD check --as-cran on current versions: R, its packages and Python
# from conda-forge, and Python's modules from PyPI. The argument is the version of Python.
set -eu
cd "$(dirname "$0")/.."
command -v micromamba >/dev/null || { echo "Install micromamba, and put it on the PATH." >&2; exit 1; }
home=$PWD/.venv-newest
rm -rf "$home"

# R is not pinned: it is the latest for which conda-forge has built all these packages.
micromamba create --yes --quiet --prefix "$home/conda" --override-channels --channel conda-forge \
    "python=$1" uv pandoc qpdf zlib liblzma-devel r-base r-reticulate r-ggplot2 r-generics \
    r-tibble r-jsonlite r-testthat r-withr r-callr r-knitr r-rmarkdown r-caret r-recipes \
    r-rsample r-survival r-tune r-parsnip r-workflows
"$home/conda/bin/python" -m venv "$home/python"

# Nothing of the caller's own R or Python may be found first.
unset PYTHONPATH VIRTUAL_ENV R_HOME R_LIBS R_LIBS_SITE
export R_LIBS_USER="$home/conda/lib/R/library"
export PATH="$home/python/bin:$home/conda/bin:$PATH" RETICULATE_PYTHON="$home/python/bin/python"

# One test lets reticulate provide a Python through uv, which would download one. So the one above
# is filed among uv's own. (Asking for a system Python sends reticulate 1.46 into a recursion.)
export UV_PYTHON_DOWNLOADS=never UV_PYTHON_INSTALL_DIR="$home/uv"
key=$(UV_PYTHON_SEARCH_PATH="$home/conda/bin" uv python list --only-installed | awk 'NR == 1 { print $1 }')
mkdir -p "$home/uv/$key"
ln -s "$home/conda/bin" "$home/conda/lib" "$home/uv/$key"

pip install --quiet --editable '.[io,test]'
# rpy2 must be compiled against this R and by its compiler, so a cached build will not do.
RPY2_CFFI_MODE=API CC=$(R CMD config CC) pip install --quiet --no-cache-dir rpy2
python --version
Rscript -e 'cat(R.version.string, "with reticulate", format(packageVersion("reticulate")), "\n")'

status=0
pytest -n 2 || status=1
# conda-forge has no Bioconductor packages, so the tests of phyloseq and SummarizedExperiment skip.
_R_CHECK_FORCE_SUGGESTS_=false sh r-wrapper/check.sh --as-cran || status=1
exit $status
