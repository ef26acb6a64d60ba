crohn_survival <- utils::read.csv(
  "../inst-data/crohn_survival.csv",
  row.names = 1, check.names = FALSE
)
