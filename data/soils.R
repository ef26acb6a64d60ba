soils <- utils::read.csv("../inst-data/soils.csv", row.names = 1, check.names = FALSE)
