#!/bin/sh
# Builds the R package outside the tree and checks it. Any error or warning fails.
# With --as-cran it runs CRAN's checks, the vignette included, and a note fails too.
set -eu
root=$(cd "$(dirname "$0")/.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
# Without this, loading recipes asks the system for its time zone, which complains in a container.
export TZ="${TZ:-UTC}"

if [ "${1:-}" = --as-cran ]; then
  options=--as-cran failures='ERROR|WARNING|NOTE'
  # These two parts of the check ask servers on the internet.
  export _R_CHECK_CRAN_INCOMING_REMOTE_=false _R_CHECK_SYSTEM_CLOCK_=false
else
  # The build runs the vignette, so the check need not.
  options='--no-vignettes --run-donttest' failures='ERROR|WARNING'
fi

cd "$work"
sh "$root/r-wrapper/build.sh"

# The vignette only shows its code where Python does not work, so look for what it prints.
tar -xzOf plspb_*.tar.gz plspb/inst/doc/plspb.html | grep -q 'one-standard-error' ||
  { echo "The vignette did not run Python. Set RETICULATE_PYTHON." >&2; exit 1; }

# No repository is needed, so none is asked.
mkdir -p empty/src/contrib
: >empty/src/contrib/PACKAGES
echo "options(repos = c(CRAN = 'file://$work/empty'))" >profile.R
R_PROFILE_USER="$work/profile.R" _R_CHECK_TESTS_NLINES_=0 _R_CHECK_TIMINGS_=5 \
  R CMD check --no-manual $options plspb_*.tar.gz
grep '^\[ FAIL' plspb.Rcheck/tests/testthat.Rout | tail -n 1
! grep -E "^Status:.*($failures)" plspb.Rcheck/00check.log
