# Defines simulate_exact(), which draws exact samples of spatstat's fitted models
# and rmhmodels, in place of simulate.ppm() and rmh().

# nolint start: object_name_linter.
simulate_exact <- function(model, nsim = 1, ..., expand = NULL, periodic = NULL,
                           budget = NULL, seed = NULL, w = window,
                           window = NULL, points = NULL, x.cond = NULL,
                           start = NULL, control = NULL, new.coef = NULL,
                           server = NULL, newdata = NULL, dimyx = NULL,
                           eps = NULL, project = TRUE, statistics = FALSE,
                           receipt = NULL) {
  check_count(nsim, "nsim")
  setting <- setting_of(
    model, ..., expand = expand, periodic = periodic, w = w, points = points,
    x.cond = x.cond, start = start, control = control, new.coef = new.coef,
    newdata = newdata, dimyx = dimyx, eps = eps, project = project
  )
  as_result <- (if (isTRUE(statistics)) suffstats_of else patterns_of)(setting)
  run <- new_run(nsim, seed, budget, server, receipt)
  run$caveat <- paste("these are the samples from which simulate_exact() made its",
                      "result; for that, give exact_replay() the call too")
  if (!is.null(receipt) && !is.null(c(setting$problem$chance,
                                      setting$problem$hierarchy))) {
    refuse("this model is drawn in several requests, and a receipt holds one; give ",
           "a seed instead")
  }
  if (!is.null(receipt) && !is.null(server)) {
    refuse("a fit's receipt must be made in this process; leave out server")
  }
  draw_results(setting, setting$problem, as_result, run)
}

# Returns a "setting": the valid `fit`, if the model is one, and its `problem`. Its
# function `problem_for` gives the problem of another model or control, or in another
# window.
setting_of <- function(model, ..., expand = NULL, periodic = NULL, w = window,
                       window = NULL, points = NULL, x.cond = NULL, start = NULL,
                       control = NULL, new.coef = NULL, newdata = NULL, dimyx = NULL,
                       eps = NULL, project = TRUE) {
  # nolint end
  if (inherits(model, "exact_fit")) model <- model$fit
  if (!inherits(model, c("ppm", "rmhmodel"))) {
    refuse("model must be a ppm or an rmhmodel; for others, see exact_sample()")
  }
  fit <- NULL
  if (inherits(model, "ppm")) {
    loadNamespace("spatstat.model")
    model <- fit <- fit_to_simulate(model, new.coef, newdata, project)
  } else if (length(c(new.coef, newdata, dimyx, eps)) > 0L) {
    refuse("new.coef, newdata, dimyx and eps are for a fitted model")
  }
  if (!is.null(w)) w <- as_window(w)
  common_unit(list(model = if (is.null(fit)) model$w else fit, w = w,
                   x.cond = x.cond, newdata = newdata))
  own_start <- start
  overrides <- list(..., expand = expand, periodic = periodic, x.cond = x.cond)
  if (!is.null(points)) {
    overrides[c("p", "fixall")] <- list(1, length(points) > 1L)
    start <- list(n.start = as_named_vector(points))
  }
  control <- merged_control(control, overrides)
  counts <- fixed_counts(model, control, start)
  control <- with_default_expansion(control, model, start)
  problem_for <- function(own = model, own_control = control, window = w) {
    plain <- as_rmhmodel(own, window, own_control)
    windows <- windows_of(plain, own_control, start)
    attr(windows$shown, "crs") <- crs_of(w)
    plain$types <- types_of(plain, own_control, own_start, is_fitted = !is.null(fit))
    if (!is.null(fit)) {
      plain$trend <- fitted_trend(own, plain, windows$state, dimyx, eps)
    }
    problem_of(plain, own_control, windows, counts)
  }
  list(fit = fit, control = control, problem_for = problem_for,
       problem = problem_for())
}

# Returns the function that turns the sampler's samples into patterns.
patterns_of <- function(setting) {
  function(samples) as_simulations(lapply(samples, whole_pattern, setting$problem))
}

# `problem` is the setting's own, or has its prepared model or other coefficients.
draw_results <- function(setting, problem, as_result, run) {
  run$skip_advice <- TRUE
  if (is.null(c(problem$chance, problem$hierarchy))) {
    run$as_result <- function(drawn) as_result(drawn$samples)
  }
  as_result(tryCatch(
    draw_kept(problem, run$total, run),
    readonce_beyond_reach = function(refusal) {
      plain <- merged_control(setting$control,
                              list(expand = FALSE, periodic = FALSE))
      advise(refusal, problem, run, function(window) {
        suppressWarnings(setting$problem_for(own_control = plain, window = window))
      })
    }
  ))
}

# Returns the types, or NULL for a model with one type. As for rmh(), an rmhmodel
# also takes its types from the start and from ptypes, and then has its beta for
# each of them.
types_of <- function(model, control, start, is_fitted) {
  start <- rmhstart(start)
  named <- Filter(length, list(
    `the model's types` = model[["types"]],
    x.start = if (is.ppp(start$x.start)) levels(marks(start$x.start))
  ))
  counts <- c(lengths(named), beta = length(betas_of(model)),
              trend = if (is.im(model$trend)) 1L else length(model$trend),
              ptypes = length(control$ptypes), n.start = length(start$n.start))
  if (is_fitted) {
    counts <- c(`the fit` = max(1L, length(model[["types"]])), counts[counts > 1L])
  }
  if (!is_fitted) counts <- counts[counts > 1L]
  if (length(unique(counts)) > 1L) {
    refuse("these disagree on how many types there are: ",
           toString(paste(names(counts), counts)))
  }
  labels <- names(model$par[["beta"]])
  if (length(named) > 0L && setequal(labels, named[[1L]]) &&
        any(labels != named[[1L]])) {
    refuse("spatstat ignores the names of beta; put it in the order of the types, ",
           toString(named[[1L]]))
  }
  if (length(named) == 2L && !identical(as.character(named[[1L]]), named[[2L]])) {
    refuse("the marks of x.start must be the model's types: ", toString(named[[1L]]))
  }
  if (any(counts > 1L)) {
    if (length(named) > 0L) named[[1L]] else seq_len(counts[[1L]])
  }
}

given_points <- function(pattern, types) {
  if (is.null(pattern)) {
    return(NULL)
  }
  points <- list(x = pattern$x, y = pattern$y)
  if (is.null(types)) {
    if (is.multitype(pattern)) {
      warning("the model has no types, so the marks of x.cond are not used",
              call. = FALSE)
    }
    return(points)
  }
  points$mark <- match(as.character(marks(pattern)), types) - 1L
  if (length(points$mark) != length(points$x) || anyNA(points$mark)) {
    refuse("each point of x.cond needs a mark among ", toString(types))
  }
  points
}

# Returns a "problem": the request's model and fields, and all that is needed to
# turn its samples into the result.
problem_of <- function(model, control, windows, counts) {
  betas <- betas_of(model)
  types <- model[["types"]]
  if (length(counts) > 1L && length(counts) != length(types)) {
    refuse("points must be one count, or one for each type")
  }
  if (length(counts) > 1L && !is.null(names(counts))) {
    counts <- counts[as.character(types)]
    if (anyNA(counts)) refuse("the names of points must be ", toString(types))
  }
  total <- if (!is.null(counts)) sum(counts)
  trend <- trend_of(model$trend, betas, windows$state, total)
  given <- given_points(windows$given, types)
  place <- window_fields(windows$free)
  if (windows$periodic) {
    place <- c(box_fields(windows$state), periodic = TRUE)
    if (is.ppp(control$x.cond)) place$polygon <- polygon_fields(windows$free)
  }
  problem <- interaction_of(model, length(types))
  problem$fields <- c(
    problem$fields, place, trend$fields,
    list(beta = betas * trend$factors, points = total),
    if (length(given$x) > 0L) list(given = matrix_fields(do.call(cbind, given)))
  )
  c(problem, list(windows = windows, types = types, given = given,
                  hierarchy = model$hierarchy,
                  chance = chance_of(trend$chance, counts)))
}

# Returns a function that gives the chance of keeping a sample, or NULL if all are
# kept. The sampler fixes only the total, so wrong counts by type have the chance 0.
chance_of <- function(by_trend, counts) {
  if (length(counts) < 2L) {
    return(by_trend)
  }
  function(sample) {
    if (any(tabulate(sample$mark + 1L, length(counts)) != counts)) {
      return(0)
    }
    if (is.null(by_trend)) 1 else by_trend(sample)
  }
}

# Returns TRUE with that chance, using the sampler's bits and not R's. It samples a
# Markov chain of two states, both of whose rows are (1 - chance, chance).
toss <- function(chance, run) {
  if (chance %in% c(0, 1)) {
    return(chance == 1)
  }
  chain <- matrix_fields(matrix(c(1 - chance, chance), 2L, 2L, byrow = TRUE))
  draw("markov", list(matrix = chain), 1, run)$samples[1L] == 1L
}

# Draws until `nsim` samples are kept. Whether one is kept depends only on its points
# and on a fresh coin, and they are taken in their order, so the law stays exact.
draw_kept <- function(problem, nsim, run) {
  if (!is.null(problem$hierarchy)) {
    return(draw_by_types(problem, nsim, run))
  }
  fields <- if (is.null(problem$handle)) problem$fields else problem$handle
  if (is.null(problem$chance)) {
    return(draw(problem$model, fields, nsim, run)$samples)
  }
  # It gives up once fewer than about one sample in this many has been kept.
  patience <- 20000
  kept <- list()
  tried <- 0
  while (length(kept) < nsim) {
    if (tried > patience * (length(kept) + 1)) {
      refuse("the counts by type are too rare under this model: ", length(kept),
             " of ", tried, " samples had them; fix the total alone")
    }
    wanted <- (nsim - length(kept)) * (tried + 1) / (length(kept) + 1)
    batch <- draw(problem$model, fields, min(ceiling(wanted), 1000), run)
    tried <- tried + length(batch$samples)
    kept <- c(kept, Filter(function(sample) toss(problem$chance(sample), run),
                           batch$samples))
    run$done <- min(length(kept), nsim)
  }
  kept[seq_len(nsim)]
}

whole_pattern <- function(sample, problem) {
  given <- problem$given
  if (!is.null(given)) sample <- Map(c, given, sample[names(given)])
  as_pattern(sample, problem$windows$shown, types = problem$types,
             clip = problem$windows$expanded || !is.null(given))
}
