#!/bin/sh
# Builds the tarball for a release into the current folder. Arguments go to R CMD build.
# It has R's standard layout, as CRAN asks, so it needs no R/assemble.R.
set -eu
root=$(cd "$(dirname "$0")/.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
package=$work/plspb

mkdir -p "$package/tests"
for name in DESCRIPTION NAMESPACE LICENSE .Rbuildignore data inst man vignettes r-wrapper/R; do
  cp -R "$root/$name" "$package"
done
cp -R "$root/tests/testthat" "$root/tests/testthat.R" "$package/tests"
tar -C "$root" --exclude=__pycache__ -cf - python/plspb inst-data | tar -C "$package/inst" -xf -
R CMD build "$@" "$package"
