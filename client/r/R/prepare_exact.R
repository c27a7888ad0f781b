# Defines prepare_exact(), which sets a fitted model up once for many calls.

prepare_exact <- function(model, ..., budget = NULL, seed = NULL) {
  setting <- setting_of(model, ...)
  problem <- setting$problem
  # These two cost time, and some fits have neither, so they wait until they are
  # used.
  delayedAssign("family", family_of(setting))
  delayedAssign("as_statistics", suffstats_of(setting))
  as_patterns <- patterns_of(setting)
  delayedAssign("is_direct", is_measured_whole(setting) && family$is_flat)
  shared <- new_run(0, seed, budget)
  handles <- list()
  # The samples that are measured as they are made come from the family's fields, in
  # which every coefficient shows.
  handle_for <- function(kind) {
    if (!.Call(C_is_live, handles[[kind]])) {
      fields <- problem$fields
      if (kind != "own") fields <- family$fields(stats::coef(setting$fit))
      request <- encode(problem$model, fields, list(budget = shared$budget))
      handles[[kind]] <<- .Call(C_prepare, current_sampler(), request, shared$tick)
    }
    handles[[kind]]
  }
  if (is.null(problem$hierarchy)) {
    # A refusal comes now, and with its advice.
    tryCatch(handle_for("own"), readonce_beyond_reach = function(refusal) {
      draw_results(setting, problem, identity, new_run(1, 0, budget))
      stop(refusal)
    })
  }
  # A copy that has been saved or sent elsewhere has lost this pointer.
  original <- list(process = Sys.getpid(), pointer = current_sampler())

  function(nsim = 1, new.coef = NULL, # nolint: object_name_linter.
           statistics = FALSE) {
    check_count(nsim, "nsim")
    run <- new_run(nsim, if (is.null(seed)) NULL else shared$seed, budget)
    if (!is.null(seed)) {
      if (Sys.getpid() != original$process || !.Call(C_is_live, original$pointer)) {
        refuse("every copy of a model that has a seed would give the same samples; ",
               "prepare it with no seed, or in each worker with its own")
      }
      # One seed serves all the calls, each with streams of its own.
      run$requests <- shared$requests
      on.exit(shared$requests <- run$requests)
    }
    theta <- if (!is.null(new.coef)) valid_coefficients(new.coef, setting$fit,
                                                        family)
    if (statistics && is_direct) {
      fields <- if (is.null(theta)) handle_for("family") else family$fields(theta)
      drawn <- draw(family$problem$model, fields, nsim, run, statistics = TRUE)
      return(family$of_measured(as_arrays(drawn$samples, drawn$header)))
    }
    own <- problem
    if (!is.null(theta)) {
      own[c("model", "fields")] <- list(family$problem$model, family$fields(theta))
    } else if (is.null(problem$hierarchy)) {
      own$handle <- handle_for("own")
    }
    draw_results(setting, own, if (statistics) as_statistics else as_patterns, run)
  }
}

# Whether the sampler's own statistics are the fit's: no point is clipped, fixed or
# in a border, no sample is rejected, and both agree on any torus.
is_measured_whole <- function(setting) {
  problem <- setting$problem
  fit <- setting$fit
  !is.null(fit) && !problem$windows$expanded &&
    is.null(c(problem$given, problem$chance)) &&
    fit$correction %in% c("border",
                          if (problem$windows$periodic) "periodic" else "none") &&
    (fit$correction != "border" || (fit$rbord == 0 && !problem$windows$periodic))
}

valid_coefficients <- function(coefficients, fit, family) {
  if (is.null(fit)) refuse("new.coef is for a fitted model")
  theta <- named_like(coefficients, fit)
  if (!all(is.finite(theta) & theta >= family$lower & theta <= family$upper)) {
    refuse("new.coef gives no valid point process: each coefficient must be ",
           "finite, and those of pairs that repel at most 0")
  }
  theta
}
