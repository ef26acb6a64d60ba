mouse_diet <- utils::read.csv(
  "mouse_diet.csv",
  row.names = 1, check.names = FALSE, stringsAsFactors = TRUE
)
