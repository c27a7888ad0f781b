# Fitted models and rmhmodels.

# nolint start: object_name_linter.
simulate_exact <- function(model, nsim = 1, ..., expand = NULL, periodic = NULL,
                           budget = NULL, seed = NULL, w = window,
                           window = NULL, points = NULL, x.cond = NULL,
                           start = NULL, control = NULL, new.coef = NULL,
                           server = NULL) {
  # nolint end
  if (!inherits(model, c("ppm", "rmhmodel"))) {
    refuse("model must be a ppm or an rmhmodel; for others, see exact_sample()")
  }
  if (inherits(model, "ppm")) loadNamespace("spatstat.model")
  check_count(nsim, "nsim")
  overrides <- list(..., expand = expand, periodic = periodic, x.cond = x.cond)
  if (!is.null(points)) {
    overrides[c("p", "fixall")] <- list(1, length(points) > 1L)
    start <- list(n.start = points)
  }
  control <- merged_control(control, overrides)
  counts <- fixed_counts(model, control, start)
  control <- with_default_expansion(control, model, start)
  problem_under <- function(control) {
    problem_of(as_rmhmodel(model, w, control, new.coef), control, start, counts)
  }
  problem <- problem_under(control)

  run <- new_run(nsim, seed, budget, server)
  samples <- tryCatch(
    draw_kept(problem, nsim, run),
    readonce_beyond_reach = function(refusal) {
      advise(refusal, problem, run, function() {
        suppressWarnings(problem_under(
          merged_control(control, list(expand = FALSE, periodic = FALSE))
        ))
      })
    }
  )
  as_simulations(lapply(samples, whole_pattern, problem))
}

# NULL for a model with one type.
types_of <- function(model, betas) {
  types <- model$types
  trends <- if (is.im(model$trend)) 1L else length(model$trend)
  count <- max(length(betas), trends)
  if (is.null(types)) types <- seq_len(count)
  if (count > 1L && count != length(types)) {
    refuse("the model's beta, trend and types must agree on how many types ",
           "there are")
  }
  if (length(types) > 1L) types
}

given_points <- function(pattern, types) {
  if (is.null(pattern)) {
    return(NULL)
  }
  points <- list(x = pattern$x, y = pattern$y)
  if (is.null(types)) {
    return(points)
  }
  points$mark <- match(as.character(marks(pattern)), types) - 1L
  if (length(points$mark) != length(points$x) || anyNA(points$mark)) {
    refuse("each point of x.cond needs a mark among ", toString(types))
  }
  points
}

# The request, and all that turns its samples into the result.
problem_of <- function(model, control, start, counts) {
  windows <- windows_of(model, control, start)
  betas <- betas_of(model)
  types <- types_of(model, betas)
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
                  chance = chance_of(trend$chance, counts)))
}

# NULL if every sample is kept.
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

# A coin of that chance: the stationary state of a chain that forgets its past.
toss <- function(chance, run) {
  if (chance %in% c(0, 1)) {
    return(chance == 1)
  }
  chain <- matrix_fields(matrix(c(1 - chance, chance), 2L, 2L, byrow = TRUE))
  draw("markov", list(matrix = chain), 1, run)$samples[1L] == 1L
}

# Samples are rejected by their values alone, and are taken in their order.
draw_kept <- function(problem, nsim, run) {
  if (is.null(problem$chance)) {
    return(draw(problem$model, problem$fields, nsim, run)$samples)
  }
  patience <- 20000
  kept <- list()
  tried <- 0
  while (length(kept) < nsim) {
    if (tried > patience * (length(kept) + 1)) {
      refuse("the counts by type are too rare under this model: ", length(kept),
             " of ", tried, " samples had them; fix the total alone")
    }
    wanted <- (nsim - length(kept)) * (tried + 1) / (length(kept) + 1)
    batch <- draw(problem$model, problem$fields, min(ceiling(wanted), 1000), run)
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

# `plain_problem` gives the same model on its own window.
advise <- function(refusal, problem, run, plain_problem) {
  windows <- problem$windows
  advice <- NULL
  if (windows$expanded || windows$periodic) {
    plain <- plain_problem()
    seconds <- seconds_a_sample(plain$model, plain$fields, run)
    change <- if (windows$expanded) "expand = FALSE" else "periodic = FALSE"
    advice <- if (is.null(seconds)) {
      paste0(", and so it is with ", change)
    } else {
      sprintf(paste(". %s would work, at about %.2g s a sample: that is the",
                    "model on its own window, with a free boundary"),
              change, seconds)
    }
  }
  fail(paste0("This model is beyond exact reach",
              if (windows$expanded) " on the wider window that spatstat uses",
              advice, ".\nThe sampler, whose window is w and whose beta is ",
              toString(signif(problem$fields[["beta"]], 3)), " here: ",
              conditionMessage(refusal)),
       budget_spent)
}
