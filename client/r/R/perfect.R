# Defines stand-ins for spatstat's six perfect samplers, with its names for the
# functions and their arguments.
# nolint start: object_name_linter.

rStrauss <- function(beta, gamma = 1, R = 0, W = owin(), expand = TRUE,
                     nsim = 1, drop = TRUE) {
  perfect("strauss", list(beta = beta, gamma = gamma, radius = R),
          R, W, expand, nsim, drop)
}

rHardcore <- function(beta, R = 0, W = owin(), expand = TRUE, nsim = 1,
                      drop = TRUE) {
  perfect("hardcore", list(beta = beta, radius = R), R, W, expand, nsim, drop)
}

rStraussHard <- function(beta, gamma = 1, R = 0, H = 0, W = owin(),
                         expand = TRUE, nsim = 1, drop = TRUE) {
  perfect("strauss_hard",
          list(beta = beta, gamma = gamma, radius = R, hard_radius = H),
          R, W, expand, nsim, drop)
}

rDiggleGratton <- function(beta, delta, rho, kappa = 1, W = owin(),
                           expand = TRUE, nsim = 1, drop = TRUE) {
  perfect("diggle_gratton",
          list(beta = beta, delta = delta, rho = rho, kappa = kappa),
          rho, W, expand, nsim, drop)
}

rDGS <- function(beta, rho, W = owin(), expand = TRUE, nsim = 1, drop = TRUE) {
  perfect("dgs", list(beta = beta, rho = rho), rho, W, expand, nsim, drop)
}

rPenttinen <- function(beta, gamma = 1, R, W = owin(), expand = TRUE,
                       nsim = 1, drop = TRUE) {
  perfect("penttinen", list(beta = beta, gamma = gamma, radius = R),
          R, W, expand, nsim, drop)
}

# nolint end

perfect <- function(model, parameters, range, window, expand, nsim, drop) {
  window <- as_window(window)
  if (!is.numeric(parameters$beta)) {
    refuse("beta must be a number; for one that varies, give exact_sample() an ",
           "intensity")
  }
  if (any(vapply(parameters, is.object, NA))) {
    common_unit(c(list(W = window), parameters))
  }
  check_count(nsim, "nsim")
  sampled <- if (isTRUE(expand)) {
    widened_frame(window, range)
  } else if (isFALSE(expand)) {
    window
  } else {
    expand.owin(window, rmhexpand(expand))
  }
  drawn <- in_own_words(
    draw(model, c(parameters, window_fields(sampled)), nsim, new_run(nsim)),
    c(hard_radius = "H", radius = "R"),
    paste0(". The budget is options(readonce.budget = )",
           if (!isFALSE(expand)) ", and expand = FALSE samples a smaller window")
  )
  patterns <- lapply(drawn$samples, as_pattern, window, clip = !isFALSE(expand))
  if (nsim == 1 && drop) {
    patterns[[1L]]
  } else if (is.null(crs_of(window))) {
    as_spatstat_simulations(patterns)
  } else {
    # sf's conversion of spatstat's own class would lose the reference system.
    as_simulations(patterns)
  }
}

# Returns the rectangle that spatstat samples: the one around the window, widened on
# each side by twice the range. An invalid range is left for the sampler to refuse.
widened_frame <- function(window, range) {
  box <- if (window$type == "polygonal") boundingbox(window) else window
  margin <- 0
  if (is.numeric(range) && isTRUE(range > 0 & range < Inf)) margin <- 2 * range
  list(type = "rectangle", xrange = box$xrange + c(-margin, margin),
       yrange = box$yrange + c(-margin, margin))
}
