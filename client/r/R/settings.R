# Works out, for simulate_exact(), which law simulate.ppm() and rmh() would aim at:
# the window that their chain would run in, and what they would condition on.

# These arguments of theirs only steer the chain, so they are taken and ignored.
chain_arguments <- c("q", "nrep", "nverb", "nsave", "nburn", "track", "pstage",
                     "singlerun", "verbose", "progress", "saveinfo")

# Returns an rmhcontrol, in which separate arguments override those of `control`.
merged_control <- function(control, overrides) {
  if (sum(nzchar(names(overrides))) < length(overrides)) {
    refuse("all arguments but model and nsim need their names")
  }
  known <- c("p", "fixall", "x.cond", "expand", "periodic", "ptypes")
  unknown <- setdiff(names(overrides), c(known, chain_arguments))
  if (length(unknown) > 0L) {
    refuse("simulate_exact() has no argument ", unknown[1L],
           if (unknown[1L] == "drop") "; take [[1]] of its result")
  }
  settings <- unclass(rmhcontrol(control))[known]
  for (name in intersect(known, names(overrides))) {
    if (!is.null(overrides[[name]])) settings[[name]] <- overrides[[name]]
  }
  settings$x.cond <- in_columns_order(settings$x.cond)
  if (is.logical(settings$expand)) {
    settings["expand"] <- list(if (!settings$expand) rmhexpand(1))
  }
  do.call(rmhcontrol, settings)
}

# Returns the fixed count of points, or one for each type, or NULL if none is fixed.
fixed_counts <- function(model, control, start) {
  if (control$fixing == "none") {
    return(NULL)
  }
  start <- rmhstart(start)
  pattern <- start$x.start
  if (is.null(pattern) && is.null(start$n.start) && inherits(model, "ppm")) {
    pattern <- spatstat.model::data.ppm(model)
  }
  counts <- if (is.null(pattern)) {
    start$n.start
  } else if (is.multitype(pattern)) {
    as.numeric(table(marks(pattern)))
  } else {
    length(pattern$x)
  }
  if (is.null(counts)) refuse("say how many points to fix, with points")
  if (control$fixall) counts else sum(counts)
}

with_default_expansion <- function(control, model, start) {
  if (!control$expand$force.exp && !control$expand$force.noexp) {
    control$expand <- if (is.null(rmhstart(start)$x.start)) {
      default.expand(model, w = NULL)
    } else {
      rmhexpand(1)
    }
  }
  control
}

# One row or column of a matrix or a data frame keeps its names.
as_named_vector <- function(value) {
  drop(if (is.data.frame(value)) as.matrix(value) else value)
}

# Returns the coefficients with the model's names, in its order. spatstat takes them
# by position, and without names it loses the interaction.
named_like <- function(coefficients, model) {
  wanted <- names(stats::coef(model))
  coefficients <- as_named_vector(coefficients)
  if (is.null(names(coefficients)) && length(coefficients) == length(wanted)) {
    names(coefficients) <- wanted
  }
  if (length(coefficients) != length(wanted) ||
        !setequal(names(coefficients), wanted)) {
    refuse("new.coef must have a number for each of ", toString(wanted))
  }
  coefficients[wanted]
}

# Puts the columns of x.cond in the order x, y and marks, since rmhcontrol() takes
# them by position.
in_columns_order <- function(points) {
  if (is_features(points)) {
    refuse("x.cond must be a ppp, or a data frame of x and y in the model's ",
           "coordinates, as st_coordinates() gives; got ", class_of(points))
  }
  if (is.matrix(points)) points <- as.data.frame(points)
  if (is.data.frame(points)) {
    names(points) <- sub("^([XY])$", "\\L\\1", names(points), perl = TRUE)
  }
  if (is.data.frame(points) && !all(c("x", "y") %in% names(points)) &&
        !all(grepl("^[VX][0-9]$", names(points)))) {
    refuse("x.cond has the columns ", toString(names(points)),
           "; name two of them x and y")
  }
  if (!is.list(points) || is.ppp(points) || !all(c("x", "y") %in% names(points))) {
    return(points)
  }
  others <- setdiff(names(points), c("x", "y"))
  marks <- if (length(others) == 1L) {
    others
  } else {
    intersect(c("marks", "mark"), others)
  }
  as.data.frame(points)[c("x", "y", marks)]
}

# Returns the fit with any new coefficients and covariates, as a valid process.
fit_to_simulate <- function(fit, coefficients, newdata, project) {
  if (!is.null(coefficients)) {
    fit <- spatstat.model::tweak.coefs(fit, named_like(coefficients, fit))
  }
  if (!spatstat.model::valid.ppm(fit)) {
    if (!is.null(coefficients)) {
      refuse("new.coef gives no valid point process: each coefficient must be ",
             "finite, and those of pairs that repel at most 0")
    }
    if (!isTRUE(project)) refuse("the fit is no valid point process; see emend()")
    warning("the fit is no valid point process, so it is projected to one, as ",
            "by simulate.ppm(); see emend()", call. = FALSE)
    fit <- spatstat.model::emend(fit, fatal = TRUE)
  }
  fit <- in_its_own_basis(fit)
  if (is.null(newdata)) fit else with_newdata(fit, newdata)
}

as_rmhmodel <- function(model, window, control) {
  if (inherits(model, "ppm")) {
    if (is_hierarchical(model)) {
      return(hierarchical_rmhmodel(model, window, control))
    }
    return(rmhmodel(model, w = window, verbose = FALSE, control = control))
  }
  if (!is.null(window)) model$w <- window
  model
}

trend_images <- function(model) {
  if (is.im(model$trend)) list(model$trend) else Filter(is.im, c(model$trend))
}

# Returns three windows, and the `given` pattern. `shown` is the window of the
# result. `state` is the one in which the process lives, which may be wider. `free`
# is the part of `state` that is sampled, outside any window of x.cond.
windows_of <- function(model, control, start) {
  images <- trend_images(model)
  shown <- model$w
  if (is.null(shown) && is.ppp(rmhstart(start)$x.start)) {
    shown <- Window(rmhstart(start)$x.start)
  }
  if (is.null(shown) && length(images) > 0L) shown <- as.owin(images[[1L]])
  if (is.null(shown)) refuse("the model has no window; give one, as w")
  expanded <- will.expand(control$expand)
  state <- if (expanded) expand.owin(shown, control$expand) else shown
  if (!is.subset.owin(shown, state)) {
    refuse("expand must contain the model's window")
  }
  for (image in images) {
    slack <- 1e-6 * c(image$xstep, image$ystep)
    if (!is.subset.owin(boundingbox(state),
                        grow.rectangle(Frame(image), slack[1L], slack[2L]))) {
      refuse("the trend's image does not cover the window",
             if (expanded) " once it is expanded; give expand = FALSE")
    }
  }
  periodic <- control$periodic
  if (is.null(periodic)) periodic <- expanded && is.rectangle(state)
  if (periodic && !is.rectangle(state)) {
    refuse("periodic needs a rectangular window")
  }
  given <- control$x.cond
  free <- if (is.ppp(given)) setminus.owin(state, Window(given)) else state
  if (is.ppp(given) && is.subset.owin(shown, Window(given))) {
    refuse("the window of x.cond leaves no room to sample; to condition on its ",
           "points alone, give as.data.frame() of it")
  }
  if (is.data.frame(given)) given <- as.ppp(given, state)
  list(shown = shown, state = state, free = free, given = given,
       expanded = expanded, periodic = periodic)
}
