# A fit's likelihood, and its maximum by Monte Carlo. The score is the data's
# statistics less the model's mean ones, and the information is their covariance.

# Returns the fit's `family` under its edge correction, the data's statistics as
# `observed`, and valid coefficients to `start` from.
likelihood_of <- function(fit, ...) {
  if (inherits(fit, "exact_fit")) fit <- fit$fit
  if (!inherits(fit, "ppm")) refuse("fit must be a ppm")
  loadNamespace("spatstat.model")
  if (!all(names(list(...)) %in% c("dimyx", "eps")) ||
        ...length() > sum(nzchar(...names()))) {
    refuse("the only further arguments are dimyx and eps")
  }
  check_correction(fit)
  if (!is.null(fit$subsetexpr)) {
    refuse("a fit with a subset is not supported; fit the model to X[subset]")
  }
  data <- spatstat.model::data.ppm(fit)
  window <- Window(data)
  counts <- bdist.points(data) >= border_of(fit)
  if (border_of(fit) > 0) window <- erosion(window, border_of(fit))
  if (is.empty(window) || !any(counts)) {
    refuse("no point lies beyond the border of ", fit$rbord,
           "; fit with a smaller rbord")
  }
  generic <- generic_fit(fit)
  setting <- setting_of(generic$at(generic$theta), ..., w = window, expand = FALSE,
                        periodic = fit$correction == "periodic")
  family <- family_of(setting, given = Filter(length, as_sample(data[!counts])))
  observed <- family$of_samples(list(as_sample(data[counts])))[1L, ]
  if (!all(is.finite(observed)) ||
        any(vapply(seq_along(setting$problem$parts), breaks_hard_core, NA,
                   setting$problem$parts, data, counts,
                   fit$correction == "periodic"))) {
    refuse("the data cannot occur under this model: points lie within its hard core")
  }
  # A pseudolikelihood's estimate may be invalid, or in effect infinite.
  start <- stats::coef(fit)
  is_slope <- names(start) %in% names(generic$slopes)
  start[is_slope] <- pmax(or_else(start[is_slope], 0), -6)
  list(fit = fit, family = family, observed = observed,
       slopes = names(generic$slopes),
       start = pmin(pmax(start, family$lower), family$upper))
}

# Whether a point that `counts` is within the hard core of the i-th part.
breaks_hard_core <- function(i, parts, data, counts, periodic) {
  part <- parts[[i]]
  radii <- if (names(parts)[i] == "hardcore") part$radius else part[["hard_radius"]]
  if (!is.null(part$hard_radii)) {
    radii <- matrix(part$hard_radii$values, part$hard_radii$rows)
  }
  if (!any(radii > 0, na.rm = TRUE)) {
    return(FALSE)
  }
  pairs <- spatstat.geom::closepairs(data, max(radii, na.rm = TRUE), what = "ijd",
                                     periodic = periodic)
  if (is.matrix(radii)) {
    types <- as.integer(spatstat.geom::marks(data))
    radii <- radii[cbind(types[pairs$i], types[pairs$j])]
  }
  any(counts[pairs$i] & pairs$d < radii, na.rm = TRUE)
}

no_estimate <- function(names, reason) {
  stop(errorCondition(
    paste0("the maximum likelihood estimate does not exist: the likelihood keeps ",
           "rising as ", toString(names), " goes to infinity, since ", reason),
    class = c("readonce_no_estimate", "readonce_error")
  ))
}

# Returns what samples at theta say of theta + step: their weights' effective
# `share`, the `score` and the `information`. `centred` are their statistics less the
# data's.
reweighted <- function(centred, step) {
  logs <- drop(centred %*% step)
  weights <- exp(logs - max(logs))
  weights <- weights / sum(weights)
  moments <- stats::cov.wt(centred, weights, method = "ML")
  list(share = 1 / sum(weights^2) / nrow(centred), score = -moments$center,
       information = moments$cov)
}

# Inverts a covariance whose statistics may differ in size by any factor. `ridge`
# lets a step be taken along one that has not varied yet.
inverse_of <- function(information, ridge = 0) {
  scale <- sqrt(diag(information))
  scale[scale == 0] <- 1
  solve(information / outer(scale, scale) + diag(ridge, length(scale))) /
    outer(scale, scale)
}

# Climbs the samples' estimate of the likelihood by Newton's method, within the
# bounds, and no further than the samples can speak for. It `is_done` if it reaches
# the top.
climbed <- function(centred, lower, upper) {
  least_share <- 0.3
  step <- numeric(ncol(centred))
  for (round in seq_len(50L)) {
    here <- reweighted(centred, step)
    free <- !(step >= upper & here$score >= 0) & !(step <= lower & here$score <= 0)
    move <- numeric(length(step))
    if (any(free)) {
      move[free] <- inverse_of(here$information[free, free, drop = FALSE], 1e-9) %*%
        here$score[free]
    }
    if (sum(move * here$score) < 1e-10) {
      return(c(here, list(step = step, free = free, is_done = TRUE)))
    }
    # No coefficient whose statistic has not varied moves by more than 1.
    move <- move / max(1, abs(move[diag(here$information) < 1e-12]))
    within <- function(move) pmin(pmax(step + move, lower), upper)
    is_cut <- FALSE
    while (reweighted(centred, within(move))$share < least_share) {
      move <- move * 0.7
      is_cut <- TRUE
    }
    step <- within(move)
    if (is_cut || any(diag(here$information)[free] < 1e-12)) break
  }
  list(step = step, is_done = FALSE)
}

# Returns the maximum, with the coefficients named in `fixed` held at 0.
maximum_of <- function(likelihood, precision, run, fixed = character()) {
  family <- likelihood$family
  observed <- likelihood$observed
  lower <- replace(family$lower, fixed, 0)
  upper <- replace(family$upper, fixed, 0)
  # Each interaction's statistic is 0 if no points interact, and else has one sign.
  idle <- setdiff(likelihood$slopes[observed[likelihood$slopes] == 0], fixed)
  if (length(idle) > 0L) {
    no_estimate(idle,
                "no points of the data are close enough; fit a hard core instead")
  }
  # The Monte Carlo error of an estimate is its standard error over the root of the
  # effective number of samples.
  wanted <- ceiling(1 / precision^2)
  size <- min(50 * (length(observed) + 1), wanted)
  theta <- pmin(pmax(likelihood$start, lower), upper)
  reached <- NULL
  retreats <- 0
  for (round in seq_len(60L)) {
    drawn <- tryCatch(statistics_at(family, theta, size, run),
                      readonce_beyond_reach = identity)
    if (inherits(drawn, "condition")) {
      # A step may overshoot, and the start may be denser than the estimate.
      if ((retreats <- retreats + 1) > 2) beyond_reach(theta, drawn, likelihood$fit)
      if (is.null(reached)) reached <- replace(theta, likelihood$slopes, 0) -
        log(2) * (names(theta) == "(Intercept)")
      theta <- (theta + reached) / 2
      next
    }
    reached <- theta
    top <- climbed(sweep(drawn, 2L, observed), lower - theta, upper - theta)
    theta <- pmin(pmax(theta + top$step, lower), upper)
    if (!top$is_done) next
    if (size * top$share >= wanted) {
      return(c(top, list(theta = theta, effective = size * top$share)))
    }
    size <- ceiling(1.15 * wanted)
  }
  extreme <- names(observed)[observed <= apply(drawn, 2L, min) |
                               observed >= apply(drawn, 2L, max)]
  if (length(extreme) == 0L) extreme <- "some combination of coefficients"
  no_estimate(extreme,
              "the data are as extreme as any pattern can be; drop or merge terms")
}

beyond_reach <- function(theta, refusal, fit) {
  fail(paste0(
    "The maximum likelihood estimate is beyond the sampler's reach: the search ",
    "led to ", toString(paste(names(theta), "=", signif(theta, 3))),
    ". A larger budget may work",
    if (border_of(fit) > 0) ", or correction = \"none\" or \"periodic\" in the fit",
    ".\n", reason_in(refusal)
  ), budget_spent)
}

# Returns log L(to) - log L(from) and its standard error. It integrates the score
# along the line between them, by Gauss and Legendre's rule of five nodes.
log_ratio <- function(likelihood, from, to, size, run) {
  inner <- sqrt(5 + c(2, -2) * sqrt(10 / 7)) / 3
  nodes <- (1 + c(-inner, 0, inner)) / 2
  outer <- (322 + c(-13, 13) * sqrt(70)) / 1800
  weights <- c(outer, 64 / 225, outer)
  scores <- vapply(nodes, function(node) {
    drawn <- statistics_at(likelihood$family, from + node * (to - from), size, run)
    drop(sweep(-drawn, 2L, -likelihood$observed) %*% (to - from))
  }, numeric(size))
  c(sum(weights * colMeans(scores)),
    sqrt(sum(weights^2 * apply(scores, 2L, stats::var)) / size))
}
