# Computes what spatstat's suffstat() does, for many patterns at once.

check_correction <- function(fit) {
  is_poisson <- length(fit$internal$Vnames) == 0L
  if (!is_poisson && !fit$correction %in% c("border", "none", "periodic")) {
    refuse("the edge correction \"", fit$correction, "\" belongs to no likelihood; ",
           "fit with correction = \"border\", \"periodic\" or \"none\"")
  }
}

border_of <- function(fit) if (fit$correction == "border") fit$rbord else 0

as_sample <- function(pattern) {
  list(x = pattern$x, y = pattern$y,
       mark = if (is.multitype(pattern)) as.integer(marks(pattern)) - 1L)
}

# Returns the trend's covariates at the points of a pattern, with a column for each
# coefficient. predict() knows every kind of term, and its logarithm is linear in
# them.
covariates_at <- function(fit, generic, pattern, names) {
  log_trend <- function(theta) {
    log(stats::predict(generic$at(theta), locations = pattern, type = "trend"))
  }
  base <- log_trend(generic$theta)
  steps <- trend_steps(fit, names)
  matrix(vapply(names, function(name) {
    moved <- generic$theta + steps[[name]] * (names(generic$theta) == name)
    round(log_trend(moved) - base, 12L) / steps[[name]]
  }, base), length(base), length(names))
}

# Returns a function from the sampler's samples to their statistics. With the border
# correction, those are what the inner points add to the ones in the border.
suffstats_of <- function(setting) {
  fit <- setting$fit
  if (is.null(fit)) refuse("statistics is for a fitted model")
  check_correction(fit)
  generic <- generic_fit(fit)
  problem <- suppressWarnings(setting$problem_for(generic$at(generic$theta)))
  inner <- interaction_family(problem$parts, generic$slopes)
  parts <- inner$parts(generic$slopes)
  window <- problem$windows$shown
  fields <- c(if (problem$model == "hybrid") parts else parts[[1L]],
              box_fields(window),
              beta = 0, periodic = fit$correction == "periodic")
  trend_names <- setdiff(names(generic$theta), names(generic$slopes))
  function(samples) {
    patterns <- lapply(lapply(samples, whole_pattern, setting$problem), as_sample)
    points <- pooled(patterns)
    all <- as_pattern(points, window, types = problem$types)
    # As in suffstat(), a Poisson process has no border.
    counts <- bdist.points(all) >= border_of(fit) |
      spatstat.model::is.poisson.ppm(fit)
    of <- function(kept) {
      own <- lapply(points[names(Filter(length, as_sample(all)))], function(column) {
        split(column[kept], factor(points$sample[kept], seq_along(patterns)))
      })
      own <- if (length(own) > 0L) do.call(Map, c(list, own)) else patterns
      inner$statistics(measure(problem$model, fields, own),
                       max(1L, length(problem$types)))
    }
    covariates <- if (any(counts)) {
      covariates_at(fit, generic, all[counts], trend_names)
    } else {
      matrix(0, 0L, length(trend_names))
    }
    result <- cbind(sums_by_sample(covariates, points$sample[counts],
                                   length(patterns)),
                    of(TRUE) - if (all(counts)) 0 else of(!counts))
    colnames(result) <- c(trend_names, names(generic$slopes))
    result[, names(generic$theta), drop = FALSE]
  }
}
