# Formulas name the response and the parts. They are read here, as terms() takes D^2 memory
# and model.frame() drops samples with missing values.

# `parts` are places in the table. `added` are the names of the columns that are added to a dot.
formula_roles <- function(formula, data, assay) {
  response <- if (length(formula) == 3) formula[[2]]
  right <- formula[[length(formula)]]
  if (is.null(data) && "." %in% all.vars(right)) {
    refuse("A formula with a dot needs data: plspb(y ~ ., data = table).")
  }
  data <- pivot_if_long(data, utf8(all.vars(response))) %||%
    lookup_all(all.vars(right), environment(formula))
  source <- as_source(data, utf8(all.vars(response)), assay)
  terms <- signed_terms(right)
  place <- table_term(terms, source)
  if (!is.na(place)) { # In y ~ X, the table X has the role of the dot.
    source <- inner_source(data, as.character(terms[[place]]$term), source$ids)
    terms[[place]]$term <- quote(.)
  }
  chosen <- formula_columns(terms, source, utf8(all.vars(response)))
  list(
    source = source,
    y = if (!is.null(response)) evaluate(response, source, environment(formula)),
    response = if (!is.null(response)) expression_name(response),
    left_side = response,
    parts = chosen$parts,
    added = chosen$added
  )
}

# The place of the first term that names a whole table within the data, or NA.
table_term <- function(terms, source) {
  columns <- c(as.list(source$about), if (is.data.frame(source$table)) as.list(source$table))
  tables <- utf8(names(Filter(function(column) length(dim(column)) == 2, columns)))
  is_table <- function(step) step$adding && expression_name(step$term) %in% tables
  if (length(tables) && !"." %in% unlist(lapply(terms, function(step) all.vars(step$term)))) {
    return(Position(is_table, terms))
  }
  NA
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
  # A misspelt column may be the name of a function, as in class ~ . for Class ~ .
  if (is.function(values)) source_column(source, deparse1(expression), what) else values
}

expression_name <- function(expression) {
  utf8(if (is.name(expression)) as.character(expression) else deparse1(expression))
}

# The terms of a sum, from left to right, each with whether it is added or removed.
# This loops, because recursion would overflow on a sum of thousands of parts.
signed_terms <- function(expression) {
  terms <- list()
  while (is.call(expression) && length(expression) == 3 && is_sum(expression)) {
    adding <- identical(expression[[1]], quote(`+`))
    terms[[length(terms) + 1]] <- list(term = expression[[3]], adding = adding)
    expression <- expression[[2]]
  }
  rev(c(terms, list(list(term = expression, adding = TRUE))))
}

is_sum <- function(call) {
  identical(call[[1]], quote(`+`)) || identical(call[[1]], quote(`-`))
}

# Beside a dot, which already stands for every part, an added name is not a part.
formula_columns <- function(terms, source, response) {
  chosen <- sum_terms(terms, source, response)
  if (chosen$has_dot) {
    return(list(parts = chosen$of_dot, added = chosen$names))
  }
  list(parts = part_places(chosen$names, source))
}

part_places <- function(names, source) {
  absent <- setdiff(names, source$columns)
  if (length(absent)) {
    refuse(
      "The formula names ", quoted(absent), ", which is not a column of the table of parts. ",
      "To adjust for it, name it in covariates."
    )
  }
  places <- which(source$columns %in% names)
  places[order(match(source$columns[places], names))]
}

# What a sum leaves: the places that come from a dot, and the names that are added one by one.
sum_terms <- function(terms, source, response) {
  total <- list(of_dot = integer(), names = character(), has_dot = FALSE)
  for (step in terms) {
    own <- read_term(step$term, source, response)
    if (step$adding) {
      total$of_dot <- union(total$of_dot, own$of_dot)
      total$names <- union(total$names, own$names)
      total$has_dot <- total$has_dot || own$has_dot
    } else {
      total$of_dot <- setdiff(total$of_dot, c(own$of_dot, which(source$columns %in% own$names)))
      total$names <- setdiff(total$names, c(own$names, source$columns[own$of_dot]))
    }
  }
  total
}

read_term <- function(term, source, response) {
  if (identical(term, quote(.))) {
    places <- setdiff(seq_len(ncol(source$table)), which(source$columns %in% response))
    return(list(of_dot = places, has_dot = TRUE))
  }
  if (is.call(term) && identical(term[[1]], quote(`(`))) {
    return(sum_terms(signed_terms(term[[2]]), source, response))
  }
  name <- expression_name(term)
  if (!is.name(term)) {
    refuse(
      "A formula can only add and remove columns by name, as in y ~ . - a, and ", quoted(name),
      " is not a name. Parts go in untransformed. Transform a covariate in the data first."
    )
  }
  if (!has_column(source, name)) {
    refuse("The formula names ", quoted(name), ", which is not a column of the data.")
  }
  list(names = name, has_dot = FALSE)
}

# y ~ . + age is how R users adjust for age. Taken as a part, age could carry a false finding.
added_covariates <- function(names, source) {
  if (!length(names)) {
    return(NULL)
  }
  notify(
    "The formula adds ", quoted(names), " to the parts, which was taken as adjusting for ",
    if (length(names) > 1) "them" else "it", ". To say so without this warning, give covariates = ",
    deparse1(names), ". For a part, the dot alone is enough."
  )
  read_covariates(names, source)$columns
}

# pca_balances() cannot adjust, so there the added columns stay among the parts.
added_as_parts <- function(roles) {
  if (length(roles$added)) {
    roles$parts <- union(roles$parts, part_places(roles$added, roles$source))
    notify(
      "This function takes no covariates, so ", quoted(roles$added), " in the formula was taken ",
      "as a part. Remove a column that is not a part, as in ~ . - age."
    )
  }
  roles$added <- NULL
  roles
}
