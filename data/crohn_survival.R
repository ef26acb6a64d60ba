crohn_survival <- utils::read.csv(
  system.file("inst-data", "crohn_survival.csv", package = "plspb", mustWork = TRUE),
  row.names = 1, check.names = FALSE
)
