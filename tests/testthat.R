library(testthat)
library(plspb)

test_check("plspb")
