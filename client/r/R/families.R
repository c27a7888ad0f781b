# Treats a fitted model as an exponential family: its density is exp(theta . T) for
# the coefficients theta and the sufficient statistics T. A "family" turns any theta
# into the sampler's fields, and the sampler's samples into T.

# For each of the sampler's models, the field that its coefficients set. A
# coefficient is that field's logarithm, unless it is listed in `linear_models`.
coefficient_fields <- c(
  strauss = "gamma", strauss_hard = "gamma", geyer = "gamma", triplets = "gamma",
  penttinen = "gamma", area_interaction = "eta", pair_piece = "factors",
  multi_strauss = "gammas", diggle_gratton = "kappa", fiksel = "a",
  softcore = "sigma"
)
linear_models <- c("diggle_gratton", "fiksel", "softcore")
# In these the coefficient is at least 0. In the others it is at most 0, but for
# those that may attract.
positive_models <- c("diggle_gratton", "softcore")
attracting_models <- c("geyer", "area_interaction")

# Returns a part's coefficients as the sampler has them, and a function that gives
# the part with others.
coefficients_of <- function(kind, part) {
  field <- unname(coefficient_fields[kind])
  if (is.na(field)) {
    return(list(values = numeric(), with = function(values) part))
  }
  with <- function(values) replace(part, field, list(values))
  if (kind == "softcore") {
    return(list(values = part$sigma^(2 / part$kappa),
                with = function(values) with(values^(part$kappa / 2))))
  }
  if (kind %in% linear_models) {
    return(list(values = part[[field]], with = with))
  }
  if (kind != "multi_strauss") {
    return(list(values = log(part[[field]]),
                with = function(values) with(exp(values))))
  }
  gammas <- matrix(part$gammas$values, part$gammas$rows)
  fitted <- !is.na(gammas) & row(gammas) <= col(gammas)
  list(values = log(gammas[fitted]), with = function(values) {
    gammas[fitted] <- exp(values)
    with(matrix_fields(ifelse(row(gammas) <= col(gammas), gammas, t(gammas))))
  })
}

# spatstat counts a pair that is exactly a radius apart as close, and the sampler
# does not. Samples never have such a pair, but rounded data do.
with_ties_close <- function(kind, part) {
  wider <- 1 + 1e-12
  if (kind %in% c("strauss", "strauss_hard", "geyer", "triplets", "fiksel")) {
    part$radius <- part$radius * wider
  }
  if (kind == "multi_strauss") part$radii$values <- part$radii$values * wider
  part
}

# Returns the fit at interaction coefficients that are valid and are not 0, so that
# each shows in the problem. They are also in the result, as `slopes`.
generic_fit <- function(fit) {
  if (is_hierarchical(fit)) {
    refuse("each type of a hierarchical fit has a likelihood of its own, so it ",
           "takes no statistics, new.coef or exact fit here; use simulate_exact()")
  }
  theta <- stats::coef(fit)
  names <- as.character(fit$internal$Vnames[!as.logical(fit$internal$IsOffset)])
  if (!all(is.finite(theta[setdiff(names(theta), names)]))) {
    refuse("a coefficient of the trend is not finite; drop its term")
  }
  at <- function(theta) in_its_own_basis(spatstat.model::tweak.coefs(fit, theta))
  theta[names] <- -0.5
  # At most a few of a hybrid's parts want the other sign.
  for (flips in seq_len(2^min(length(names), 10L)) - 1L) {
    theta[names] <- ifelse(bitwAnd(flips, 2^pmin(seq_along(names) - 1L, 10L)), 0.5,
                           -0.5)
    if (spatstat.model::valid.ppm(spatstat.model::tweak.coefs(fit, theta))) break
  }
  list(at = at, theta = theta, slopes = theta[names])
}

# Returns the interaction's side of a family. Its `statistics` takes those of the
# sampler, and `parts` the interaction's coefficients.
interaction_family <- function(parts, slopes) {
  kinds <- names(parts)
  owns <- Map(coefficients_of, kinds, Map(with_ties_close, kinds, parts))
  values <- lapply(owns, `[[`, "values")
  if (sum(lengths(values)) != length(slopes)) {
    refuse("the coefficients of this interaction cannot be matched to the sampler's")
  }
  owner <- rep(seq_along(parts), lengths(values))
  # spatstat rescales Softcore, and a Geyer with no saturation counts each pair
  # twice.
  scale <- signif(unlist(values, use.names = FALSE) / slopes, 14L)
  # The sampler lists a hybrid's parts in an order of its own, each under its title.
  titles <- paste0(kinds, ".",
                   stats::ave(seq_along(kinds), kinds, FUN = seq_along) - 1L,
                   ".")
  list(
    lower = ifelse(kinds[owner] %in% positive_models, 0, -Inf),
    upper = ifelse(kinds[owner] %in% c(positive_models, attracting_models), Inf, 0),
    parts = function(slopes) {
      Map(function(own, i) own$with(unname(scale * slopes)[owner == i]), owns,
          seq_along(owns))
    },
    statistics = function(measured, types) {
      columns <- if (length(parts) == 1L) {
        types + seq_along(slopes)
      } else {
        unlist(lapply(titles, function(title) {
          which(startsWith(colnames(measured), title))
        }))
      }
      measured[, columns, drop = FALSE] * rep(scale, each = nrow(measured))
    }
  )
}

is_raster_field <- function(fields) names(fields) %in% c("intensity", "intensities")

# Returns a problem's log intensity, by cell of its rasters and then by type.
log_intensity <- function(problem) {
  rasters <- problem$fields[is_raster_field(problem$fields)]
  betas <- rep_len(problem$fields$beta, max(1L, length(problem$types)))
  cells <- lapply(rasters, function(raster) raster$cells$values)
  log(unlist(Map(`*`, betas, if (length(cells) > 0L) cells else 1),
             use.names = FALSE))
}

# spatstat has a name of its own for the intercept of a uniform Poisson process.
term_names <- function(names) replace(names, names == "log(lambda)", "(Intercept)")

# Returns how far to move each of the trend's coefficients so that no log intensity
# moves by much more than 1. The trend is linear in them, so any step gives the
# slope.
trend_steps <- function(fit, names) {
  design <- suppressWarnings(stats::model.matrix(fit))[, term_names(names),
                                                       drop = FALSE]
  stats::setNames(1 / pmax(apply(abs(design), 2L, max, na.rm = TRUE), 1e-300), names)
}

# Returns the trend's side of a family. The sampler's trend is constant on pixels, so
# its covariates are taken there, for data and samples alike.
trend_family <- function(setting, generic, problem) {
  names <- setdiff(names(generic$theta), names(generic$slopes))
  base <- log_intensity(problem)
  steps <- trend_steps(setting$fit, names)
  design <- vapply(names, function(name) {
    moved <- generic$theta + steps[[name]] * (names(generic$theta) == name)
    rise <- log_intensity(suppressWarnings(setting$problem_for(generic$at(moved)))) -
      base
    round(replace(rise, !is.finite(rise), 0), 12L) / steps[[name]]
  }, base)
  design <- matrix(design, length(base))
  rasters <- problem$fields[is_raster_field(problem$fields)]
  types <- max(1L, length(problem$types))
  cells <- length(base) / types
  list(
    names = names, is_flat = length(rasters) == 0L, design = design,
    fields = function(slopes) {
      values <- matrix(exp(base + design %*% (slopes - generic$theta[names])), cells)
      if (length(rasters) == 0L) {
        return(list(beta = values[1L, ]))
      }
      own <- lapply(seq_len(types), function(type) {
        utils::modifyList(rasters[[1L]], list(cells = list(values = values[, type])))
      })
      c(list(beta = 1),
        repeated(if (types > 1L) "intensities" else "intensity", own))
    },
    rows = function(x, y, mark) {
      if (length(rasters) == 0L) {
        return(mark + 1L)
      }
      cell <- function(at, from, to, count) {
        pmin(pmax(floor((at - from) / (to - from) * count), 0), count - 1)
      }
      size <- rasters[[1L]]$cells
      edges <- rasters[[1L]]$extent
      1 + mark * cells + cell(x, edges$left, edges$right, size$columns) +
        size$columns * cell(y, edges$top, edges$bottom, size$rows)
    }
  )
}

# Returns all the points of some samples, and the number of each one's sample.
pooled <- function(samples) {
  column <- function(name) unlist(lapply(samples, `[[`, name), use.names = FALSE)
  x <- as.numeric(column("x"))
  mark <- column("mark")
  list(x = x, y = as.numeric(column("y")),
       mark = if (length(mark) > 0L) mark else integer(length(x)),
       sample = rep(seq_along(samples), lengths(lapply(samples, `[[`, "x"))))
}

# Sums the rows of `values` that belong to each of n samples.
sums_by_sample <- function(values, sample, n) {
  unname(rowsum(rbind(values, matrix(0, n, ncol(values))), c(sample, seq_len(n))))
}

# `given` are further points, as a list of x, y and mark, that every sample interacts
# with.
family_of <- function(setting, given = NULL) {
  generic <- generic_fit(setting$fit)
  problem <- suppressWarnings(setting$problem_for(generic$at(generic$theta)))
  inner <- interaction_family(problem$parts, generic$slopes)
  trend <- trend_family(setting, generic, problem)
  names <- names(generic$theta)
  own <- if (problem$model == "hybrid") problem$parts else problem$parts[[1L]]
  rest <- problem$fields[-seq_along(own)]
  rest <- rest[!is_raster_field(rest) & names(rest) != "beta"]
  if (length(given$x) > 0L) rest$given <- matrix_fields(do.call(cbind, given))
  with_parts <- function(slopes) {
    parts <- inner$parts(slopes)
    c(if (problem$model == "hybrid") parts else parts[[1L]], rest)
  }
  types <- max(1L, length(problem$types))
  order <- match(names, c(trend$names, names(generic$slopes)))
  joined <- function(sums, measured) {
    `colnames<-`(cbind(sums, inner$statistics(measured, types))[, order,
                                                                drop = FALSE],
                 names)
  }
  bound <- function(side, free) {
    stats::setNames(c(rep(free, length(trend$names)), inner[[side]])[order], names)
  }
  list(
    problem = problem, is_flat = trend$is_flat,
    lower = bound("lower", -Inf), upper = bound("upper", Inf),
    fields = function(theta) {
      c(with_parts(theta[names(generic$slopes)]), trend$fields(theta[trend$names]))
    },
    # This takes the sampler's own statistics, and serves only a flat trend.
    of_measured = function(measured) {
      joined(measured[, seq_len(types), drop = FALSE] %*% trend$design, measured)
    },
    of_samples = function(samples) {
      points <- pooled(samples)
      rows <- trend$rows(points$x, points$y, points$mark)
      joined(sums_by_sample(trend$design[rows, , drop = FALSE], points$sample,
                            length(samples)),
             measure(problem$model, c(with_parts(generic$slopes), beta = 0),
                     samples))
    }
  )
}

# Returns the statistics of n samples at theta, with a row for each.
statistics_at <- function(family, theta, n, run) {
  drawn <- draw(family$problem$model, family$fields(theta), n, run,
                statistics = family$is_flat)
  if (!family$is_flat) {
    return(family$of_samples(drawn$samples))
  }
  family$of_measured(as_arrays(drawn$samples, drawn$header))
}
