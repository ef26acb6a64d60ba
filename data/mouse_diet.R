mouse_diet <- utils::read.csv(
  "../inst-data/mouse_diet.csv",
  row.names = 1, check.names = FALSE, stringsAsFactors = TRUE
)
