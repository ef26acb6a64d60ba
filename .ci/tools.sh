#!/bin/sh
# Gets what the tests need beyond Python: R, its packages, pandoc, qpdf and a browser.
set -eu

CRAN="reticulate ggplot2 generics rlang tibble jsonlite testthat withr callr knitr rmarkdown lintr pkgload"
CRAN="$CRAN caret recipes remotes rsample survival"
BIOC="phyloseq SummarizedExperiment"

missing=""
debian=""
lacks() {
    missing="$missing $1"
    debian="$debian $2"
}
for program in pandoc qpdf chromium; do
    command -v $program >/dev/null || lacks $program $program
done
if command -v Rscript >/dev/null; then
    absent=$(Rscript -e 'cat(setdiff(commandArgs(TRUE), .packages(all.available = TRUE)))' $CRAN $BIOC)
    # rpy2 is compiled against R, and needs the libraries that R was linked with.
    if command -v dpkg >/dev/null && dpkg -s r-base-core >/dev/null 2>&1; then
        dpkg -s r-base-dev >/dev/null 2>&1 || lacks r-base-dev r-base-dev
    fi
else
    lacks R r-base-dev
    absent="$CRAN $BIOC"
fi
for package in $absent; do
    case " $BIOC " in *" $package "*) origin=bioc ;; *) origin=cran ;; esac
    lacks "$package" "r-$origin-$(echo "$package" | tr '[:upper:]' '[:lower:]')"
done
[ -n "$missing" ] || exit 0

if ! command -v apt-get >/dev/null; then
    cat >&2 <<END
The tests need these, which are missing:$missing
Install R, pandoc, qpdf and chromium with your system's package manager. Then, in R:
  install.packages(c($(printf '"%s", ' $CRAN)"BiocManager"))
  BiocManager::install(c($(printf '"%s", ' $BIOC | sed 's/, $//')))
END
    exit 1
fi
echo "Installing:$debian"
[ "$(id -u)" = 0 ] && as_root="" || as_root=sudo
$as_root apt-get update -qq
$as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends $debian >/dev/null
