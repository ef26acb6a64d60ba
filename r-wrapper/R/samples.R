# From the arguments x, y, data, covariates and those of the design to the samples for Python.

# `frame` is the environment of an exported function that has some of these arguments.
# A `fit` for which the samples are meant supplies the default covariates, design and assay.
samples_of <- function(frame, fit = NULL) {
  roles <- read_roles(frame, fit)
  source <- roles$source
  design <- read_design(frame, source, fit$design_columns, bare = roles$by_formula)
  adjusted <- all_covariates(frame, fit, source, setdiff(roles$added, design$columns))
  taken <- c(unlist(design$columns), adjusted$taken)
  places <- setdiff(roles$parts, which(source$columns %in% taken))
  refuse_unnamed(source, places)
  samples <- list(
    parts = part_matrix(source, places),
    ids = source$ids,
    y = read_response(roles$y, source),
    response = roles$response,
    left_side = roles$left_side,
    covariates = adjusted$columns,
    metadata = unused_columns(source, places, c(taken, response_names(roles))),
    detection_limits = source$limits,
    detected_range = source$detected_range,
    assay = source$assay,
    notes = source$notes
  )
  samples <- select_samples(with_design(samples, design), frame, source, frame$missing)
  with_taxonomy(samples, source, frame$rank)
}

read_response <- function(y, source) {
  survival_response(y, source) %||% sample_column(y, source, "response")
}

# The source, its response, and the places of its columns that may be parts.
read_roles <- function(frame, fit) {
  formula <- Find(is_formula, list(frame$x, frame$y))
  if (is.null(formula)) {
    return(c(table_roles(frame, assay_for(frame$x, fit, frame$assay)), by_formula = FALSE))
  }
  data <- formula_data(frame)
  roles <- formula_roles(formula, data, assay_for(data, fit, frame$assay))
  can_adjust <- exists("covariates", frame, inherits = FALSE)
  c(if (can_adjust) roles else added_as_parts(roles), by_formula = TRUE)
}

# Those of the argument, and then those that a formula adds.
all_covariates <- function(frame, fit, source, added) {
  given <- frame$covariates %||% covariates_of(fit)
  adjusted <- read_covariates(given, source, argument_name(substitute(covariates, frame)))
  added <- setdiff(added, adjusted$taken)
  list(
    columns = c(adjusted$columns, added_covariates(added, source)),
    taken = c(adjusted$taken, added)
  )
}

response_names <- function(roles) {
  c(roles$response, utf8(all.vars(roles$left_side)))
}

is_formula <- function(value) {
  inherits(value, "formula")
}

# The table follows the formula, or comes before it from a pipe.
formula_data <- function(frame) {
  table <- if (is_formula(frame$x)) frame$y else frame$x
  if (!is.null(frame$data) && !is.null(table)) {
    refuse("With a formula, give the table once, as data, and no y.")
  }
  frame$data %||% table
}

table_roles <- function(frame, assay) {
  if (!is.null(frame$data)) {
    refuse("data goes with a formula. Without one, give the parts as x and the response as y.")
  }
  y <- frame$y
  name <- if (is_string(y)) utf8(y)
  source <- as_source(pivot_if_long(frame$x, name), name, assay)
  parts <- seq_len(ncol(source$table))
  if (is_string(y)) {
    parts <- setdiff(parts, which(source$columns == utf8(y)))
    values <- source_column(source, y, "response")
    return(list(source = source, parts = parts, y = values, response = utf8(y)))
  }
  if (is.null(y)) {
    return(list(source = source, parts = parts, y = source[["y"]], response = source$response))
  }
  response <- utf8(colnames(y))[1] %||% argument_name(substitute(y, frame))
  list(source = source, parts = parts, y = y, response = response)
}

# "age" for age, table$age and table[["age"]].
argument_name <- function(expression) {
  if (is.call(expression) && identical(expression[[1]], quote(`$`))) {
    expression <- expression[[3]]
  } else if (is.call(expression) && identical(expression[[1]], quote(`[[`))) {
    return(if (is_string(expression[[3]])) utf8(expression[[3]]))
  }
  if (is.name(expression)) utf8(as.character(expression))
}

# Classes are then written as R writes them: TRUE and 1, not True and 1.0.
plain_response <- function(y) {
  if (is.logical(y)) {
    return(factor(y))
  }
  if (is.double(y) && isTRUE(all(y == round(y) & abs(y) < 2^31))) as.integer(y) else y
}

response_columns <- function(samples) {
  y <- samples[["y"]]
  if (is.data.frame(y)) {
    return(with_formula_names(y, samples$left_side))
  }
  stats::setNames(list(plain_response(y)), samples$response %||% "")
}

# The stored samples in the form that Python reads.
send_samples <- function(samples) {
  parts <- samples$parts
  if (!identical(utf8(rownames(parts)), samples$ids)) {
    rownames(parts) <- samples$ids
  }
  framed <- function(columns) if (length(columns[[1]])) as_frame(columns, samples$ids)
  list(
    parts = parts,
    y = framed(response_columns(samples)),
    design = lapply(design_of(samples), framed),
    covariates = framed(samples$covariates),
    metadata = framed(samples$metadata),
    detection_limits = samples$detection_limits,
    detected_range = samples$detected_range,
    labels = samples$labels,
    lineages = samples$lineages
  )
}
