# What R adds to a fit of 500 samples x 5,000 parts, once Python has started.
# With the package installed: Rscript benchmarks/r_overhead.R
#
# The same table is fitted in turn from R and by Python alone, in one process, so that both
# meet the same load. The least time of each is compared.

library(plspb)

set.seed(1)
x <- matrix(exp(rnorm(500 * 5000)), 500, dimnames = list(NULL, paste0("part", 1:5000)))
y <- log(x[, 1] / x[, 2]) + rnorm(500)
table <- data.frame(y, x)

invisible(close_parts(c(1, 1))) # starts Python
main <- reticulate::import_main(convert = FALSE)
main$x_bytes <- writeBin(c(t(x)), raw())
main$y_bytes <- writeBin(y, raw())
reticulate::py_run_string("
import numpy, pandas, plspb
names = [f'part{j + 1}' for j in range(5000)]
X = pandas.DataFrame(numpy.frombuffer(x_bytes).reshape(500, 5000), columns=names)
y = numpy.frombuffer(y_bytes)
")

model <- "plspb.PLSPBRegressor().fit(X, y)"
cases <- list(
  "plspb(x, y)" = model,
  "plspb(y ~ ., table)" = model,
  "pls_balances(x, y)" = "plspb.PLSPB().fit(X, y)"
)
seconds <- function(code) system.time(code)[["elapsed"]]
for (call in names(cases)) {
  times <- replicate(7, c(
    seconds(reticulate::py_run_string(cases[[call]])), seconds(eval(str2lang(call)))
  ))
  least <- apply(times, 1, min)
  cat(sprintf(
    "%-20s Python %.2f s, R %.2f s, overhead %.0f%%\n",
    call, least[1], least[2], 100 * (least[2] / least[1] - 1)
  ))
}
