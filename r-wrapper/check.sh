#!/bin/sh
# Builds the R package outside the tree and checks it. Any error or warning fails.
set -eu
root=$(cd "$(dirname "$0")/.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
# Or loading recipes asks the system for its time zone, which complains in a container.
export TZ="${TZ:-UTC}"

# R CMD build copies the whole tree before it reads .Rbuildignore, virtual environments and all.
mkdir "$work/plspb"
tar -C "$root" --exclude=./.git --exclude='./.venv*' --exclude='./.*_cache' --exclude=./out -cf - . |
  tar -C "$work/plspb" -xf -
cd "$work"
R CMD build plspb

# The vignette only shows its code where Python does not work, so look for what it prints.
tar -xzOf plspb_*.tar.gz plspb/inst/doc/plspb.html | grep -q 'one-standard-error' ||
  { echo "The vignette did not run Python. Set RETICULATE_PYTHON." >&2; exit 1; }

# The build has run the vignette. No repository is needed, so none is asked.
mkdir -p empty/src/contrib
: >empty/src/contrib/PACKAGES
echo "options(repos = c(CRAN = 'file://$work/empty'))" >profile.R
R_PROFILE_USER="$work/profile.R" _R_CHECK_TESTS_NLINES_=0 _R_CHECK_TIMINGS_=5 \
  R CMD check --no-manual --no-vignettes plspb_*.tar.gz
grep '^\[ FAIL' plspb.Rcheck/tests/testthat.Rout | tail -n 1
! grep -E '^Status:.*(ERROR|WARNING)' plspb.Rcheck/00check.log
