#!/bin/sh
# Installs the built packages outside the checkout and runs the main job from each.
# The wheel is built from the sdist, so it stands for both.
set -eu
python=$1
root=$(pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

"$python" -m build --outdir dist "$root" >build.log 2>&1 || { cat build.log; exit 1; }
"$python" -m venv wheel
wheel/bin/pip install --quiet dist/*.whl
wheel/bin/python -c 'import plspb; s = plspb.datasets.load_soils(); s.X.join(s.y).to_csv("soils.csv")'
main_job() {
    wheel/bin/plspb fit soils.csv --response ph --n-repeats 2 --out "$1" >"$1.log"
    grep "Verdict: better than the baseline" "$1.log"
    test -s "$1/report.html"
}
main_job from-wheel
wheel/bin/pip install --quiet --force-reinstall --no-deps "git+file://$root"
main_job from-git

# R must run the source that it bundles, so its Python has the dependencies alone.
wheel/bin/pip uninstall --quiet --yes plspb
export R_LIBS="$work/library" RETICULATE_PYTHON="$work/wheel/bin/python"
# As on Windows, this clone of the last commit has no links.
git -c core.symlinks=false clone --quiet "$root" plspb
cd plspb
# The README has two lines that install it: as it is, and through a tarball with the vignette.
mkdir -p "$work/empty/src/contrib"
: >"$work/empty/src/contrib/PACKAGES"
for start in 'install.packages("."' 'remotes::install_local('; do
    rm -rf "$R_LIBS" && mkdir "$R_LIBS"
    line=$(grep -F "$start" README.md)
    Rscript -e "options(repos = c(CRAN = 'file://$work/empty'))" -e "$line" >../install.log 2>&1 ||
        { cat ../install.log; exit 1; }
    Rscript -e 'library(plspb); summary(suppressWarnings(plspb(ph ~ ., data = soils, n_repeats = 2)))' >../fit.log
    grep "Verdict: better than the baseline" ../fit.log
done
Rscript -e 'with(vignette("plspb"), writeLines(readLines(file.path(Dir, "doc", PDF))))' >../vignette.html
grep -q 'one-standard-error' ../vignette.html
echo "The wheel, a git URL, a clone without links and the R tarball run the main job, and the vignette is there."
