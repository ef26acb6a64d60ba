mouse_diet <- utils::read.csv(
  system.file("inst-data", "mouse_diet.csv", package = "plspb", mustWork = TRUE),
  row.names = 1, check.names = FALSE, stringsAsFactors = TRUE
)
