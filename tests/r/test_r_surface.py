"""What R programs are written against."""

from pathlib import Path

from public_names import assert_recorded

# An argument before the dots can be given by position, so its place is recorded too.
LISTING = r"""
space <- asNamespace("plspb")
methods <- getNamespaceInfo(space, "S3methods")
for (name in c(getNamespaceExports(space), paste(methods[, 1], methods[, 2], sep = "."))) {
  arguments <- formals(get(name, space))
  places <- ifelse(cumsum(names(arguments) == "...") > 0, "*", seq_along(arguments))
  defaults <- vapply(arguments, function(own) paste(deparse(own), collapse = ""), "")
  defaults <- ifelse(nzchar(defaults), paste(" =", defaults), "")
  writeLines(c(name, sprintf("%s(%s: %s%s)", name, places, names(arguments), defaults)))
}
writeLines(paste("data", data(package = "plspb")$results[, "Item"]))
"""


def test_the_r_surface_is_exactly_the_recorded_one(run_r, tmp_path):
    lines = run_r(LISTING, tmp_path).stdout.splitlines()
    assert_recorded(lines, Path(__file__).with_name("public_surface.txt"))
