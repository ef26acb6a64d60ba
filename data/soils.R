soils <- utils::read.csv(
  system.file("inst-data", "soils.csv", package = "plspb", mustWork = TRUE),
  row.names = 1, check.names = FALSE
)
