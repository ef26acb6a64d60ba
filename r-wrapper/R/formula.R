# Formulas name the response and the parts. They are read here, as terms() takes D^2 memory
# and model.frame() drops samples with missing values.

formula_roles <- function(formula, data) {
  response <- if (length(formula) == 3) formula[[2]]
  right <- formula[[length(formula)]]
  if (is.null(data) && "." %in% all.vars(right)) {
    refuse("A formula with a dot needs data: plspb(y ~ ., data = table).")
  }
  data <- data %||% lookup_all(all.vars(right), environment(formula))
  source <- as_source(data, utf8(all.vars(response)))
  inner <- if (is.name(right) && has_column(source, as.character(right))) {
    source_column(source, as.character(right), "part")
  }
  if (length(dim(inner)) == 2) { # y ~ X, with a whole table in one variable
    source <- inner_source(data, as.character(right), source$ids)
    right <- quote(.)
  }
  list(
    source = source,
    y = if (!is.null(response)) evaluate(response, source, environment(formula)),
    response = if (!is.null(response)) expression_name(response),
    left_side = response,
    parts = formula_parts(right, source, utf8(all.vars(response)))
  )
}

lookup_all <- function(names, environment) {
  values <- mget(names, environment, ifnotfound = list(NULL), inherits = TRUE)
  absent <- vapply(values, function(value) is.null(value) || is.function(value), NA)
  if (any(absent)) {
    refuse("The formula names ", quoted(names[absent]), ", not found. Give the table as data.")
  }
  if (length(unique(vapply(values, NROW, 1))) > 1) {
    refuse("The parts in the formula differ in length. Give one value for each sample.")
  }
  as_frame(values, .set_row_names(NROW(values[[1]])))
}

inner_source <- function(data, name, ids) {
  source <- as_source(data[[name]])
  source$about <- as.list(data)[names(data) != name]
  source$ids <- source$ids %||% ids
  source
}

# Columns of the data come first, as in lm().
evaluate <- function(expression, source, environment, what = "response") {
  names <- all.vars(expression)
  names <- names[has_column(source, names)]
  columns <- lapply(stats::setNames(nm = names), source_column, source = source, what = "column")
  columns <- c(columns, survival_functions(expression, environment))
  values <- withCallingHandlers(
    tryCatch(eval(expression, columns, environment), error = function(error) {
      stop_at_status(error)
      refuse("The ", what, " ", quoted(deparse1(expression)), " failed: ", conditionMessage(error))
    }),
    warning = stop_at_status
  )
  # class ~ . for Class ~ . finds R's own class().
  if (is.function(values)) source_column(source, deparse1(expression), what) else values
}

expression_name <- function(expression) {
  utf8(if (is.name(expression)) as.character(expression) else deparse1(expression))
}

# The places of the parts. A loop, since a + b + ... can be thousands of calls deep.
formula_parts <- function(expression, source, taken) {
  steps <- list()
  while (is.call(expression) && length(expression) == 3 && is_sum(expression)) {
    steps[[length(steps) + 1]] <- expression[-2]
    expression <- expression[[2]]
  }
  places <- term_parts(expression, source, taken)
  for (step in rev(steps)) {
    adding <- identical(step[[1]], quote(`+`))
    term <- term_parts(step[[2]], source, taken, adding)
    places <- if (adding) union(places, term) else setdiff(places, term)
  }
  places
}

is_sum <- function(call) {
  identical(call[[1]], quote(`+`)) || identical(call[[1]], quote(`-`))
}

term_parts <- function(term, source, taken, adding = TRUE) {
  if (identical(term, quote(.))) {
    return(setdiff(seq_len(ncol(source$table)), which(source$columns %in% taken)))
  }
  if (is.call(term) && identical(term[[1]], quote(`(`))) {
    return(formula_parts(term[[2]], source, taken))
  }
  name <- expression_name(term)
  if (!is.name(term)) {
    refuse(
      "A formula can only add and remove parts by name, as in y ~ . - a, and ", quoted(name),
      " is none. Parts go in untransformed; covariates are named in covariates."
    )
  }
  if (!name %in% source$columns && (adding || !has_column(source, name))) {
    refuse("The formula names ", quoted(name), ", which is not a column of the table of parts.")
  }
  which(source$columns == name)
}
