# A survival response. Among the samples it is a data frame of `time` and `event`.

# NULL for a response of another kind.
survival_response <- function(y, source) {
  if (is.data.frame(y) && ncol(y) == 1) {
    y <- y[[1]]
  }
  if (inherits(y, "Surv")) {
    check_right_censored(y)
    y <- matrix(unclass(y), ncol = 2, dimnames = list(rownames(y), c("time", "event")))
  }
  if (length(dim(y)) != 2 || !all(c("time", "event") %in% colnames(y))) {
    return(NULL)
  }
  table <- as_source(y)
  as_frame(lapply(c(time = "time", event = "event"), function(name) {
    values <- stats::setNames(source_column(table, name, "response"), table$ids)
    sample_column(values, source, "response")
  }))
}

check_right_censored <- function(y) {
  if (identical(attr(y, "type"), "mright")) {
    refuse_status()
  }
  if (!identical(attr(y, "type"), "right")) {
    refuse(
      "Surv() of type ", quoted(attr(y, "type")), " is not supported. ",
      "Give one time from sampling and one status, as in Surv(time, status)."
    )
  }
}

refuse_status <- function() {
  refuse(
    "The status in Surv() is not 0 and 1, 1 and 2, or logical. Say which value is the event, ",
    "as in Surv(time, status == \"dead\")."
  )
}

# Surv() would go on with NA for a status that it does not know, and may recode the others.
stop_at_status <- function(condition) {
  if (startsWith(conditionMessage(condition), "Invalid status")) refuse_status()
}

# Supplies Surv(), so that a formula works without library(survival).
survival_functions <- function(expression, environment) {
  if ("Surv" %in% all.names(expression) && !exists("Surv", environment)) {
    rlang::check_installed("survival", "for Surv().")
    list(Surv = survival::Surv)
  }
}

# Names the time and the event as the formula does, as in Surv(days, died).
with_formula_names <- function(y, left_side) {
  names <- utf8(all.vars(left_side))
  as.list(if (length(names) == 2) stats::setNames(y, names) else y)
}

is_survival <- function(fit) {
  identical(fit[["task"]], "survival")
}
