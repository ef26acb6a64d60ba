# LazyData would run data/ before inst-data is installed. This runs in the source folder.
read_example <- function(name) {
  source(file.path("data", paste0(name, ".R")), local = TRUE)$value
}

#' Bacteria and pH in 88 soils
#'
#' @format A data frame of 88 samples: the response `ph`, then the counts of 119 OTUs.
#' @source Lauber, Hamady, Knight and Fierer (2009), Appl Environ Microbiol 75:5111, as filtered
#'   in gneiss 0.4.6 (BSD licence).
#' @examples
#' soils[1:3, 1:4]
#' @export
soils <- read_example("soils")

#' Gut bacteria of mice on two diets
#'
#' @format A data frame of 139 samples from 12 mice: the response `diet`, the group `mouse`, the
#'   `day`, then the counts of 61 genera.
#' @source Turnbaugh et al. (2009), Sci Transl Med 1:6ra14, as in metagenomeSeq (Artistic-2.0),
#'   summed by genus.
#' @examples
#' table(mouse_diet$mouse, mouse_diet$diet)
#' @export
mouse_diet <- read_example("mouse_diet")

#' Simulated gut bacteria and survival times
#'
#' All of it is **simulated**: the counts, the times and the events. The genus names are labels
#' only, so nothing found in it is a finding about Crohn's disease.
#'
#' The true balance has `g__Dialister`, `g__Streptococcus` and `g__Veillonella` in its numerator,
#' and `g__Blautia`, `g__Faecalibacterium` and `g__Roseburia` in its denominator. Each doubling of
#' their ratio multiplies the hazard by 1.7.
#'
#' @format A data frame of 150 samples: `time`, `event` (1 where it happened, 0 where the time is
#'   censored) and the counts of 48 genera.
#' @source `docs/examples/make_survival.py` in plspb's repository.
#' @examples
#' table(crohn_survival$event)
#' @export
crohn_survival <- read_example("crohn_survival")

#' Draw a table from one of the paper's designs
#'
#' Pivot coordinates are normal, with correlated blocks of markers first and independent noise
#' after them. The response is a weighted sum of the marker coordinates, plus noise.
#'
#' @inheritParams plspb
#' @param design `"one-block"` (20 markers), `"equal-blocks"` (four blocks of 20) or
#'   `"unequal-blocks"` (30, 10, 30 and 10).
#' @param n_samples,n_parts The size of the table.
#' @return A table as from [read_parts()], with the names of the `markers` and the `covariance`
#'   of the pivot coordinates.
#' @examples
#' simulated <- make_markers("one-block")
#' pls_balances(simulated$x, simulated$y, n_balances = 1)
#' @export
make_markers <- function(design = "one-block", n_samples = 250, n_parts = 100, random_state = 0) {
  new_table(python("make_markers", options = options_of(environment())))
}
