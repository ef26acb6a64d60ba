soils <- utils::read.csv("soils.csv", row.names = 1, check.names = FALSE)
