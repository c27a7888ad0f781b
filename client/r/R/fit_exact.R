# Defines fit_exact() with the methods of its result, and posterior_exact().

# A run whose length is not known beforehand.
open_run <- function(seed, budget) {
  run <- new_run(NA, seed, budget)
  run$skip_advice <- TRUE
  run
}

fit_exact <- function(fit, ..., precision = 0.03, budget = NULL, seed = NULL) {
  if (!is.numeric(precision) || !isTRUE(precision > 0 && precision <= 0.2)) {
    refuse("precision must be a number above 0, and at most 0.2")
  }
  likelihood <- likelihood_of(fit, ...)
  top <- maximum_of(likelihood, precision, open_run(seed, budget))
  theta <- top$theta
  boundary <- names(theta)[!top$free]
  if (length(boundary) > 0L) {
    warning("the estimate of ", toString(boundary), " lies on the boundary, at 0: ",
            "the data would have it beyond what gives a point process. It has no ",
            "standard error, and the others' hold with it fixed", call. = FALSE)
  }
  covariance <- matrix(NA_real_, length(theta), length(theta),
                       dimnames = list(names(theta), names(theta)))
  covariance[top$free, top$free] <- inverse_of(
    top$information[top$free, top$free, drop = FALSE]
  )
  structure(list(
    coefficients = theta, covariance = covariance, boundary = boundary,
    monte_carlo_error = sqrt(diag(covariance) / top$effective),
    fit = spatstat.model::tweak.coefs(likelihood$fit, theta),
    likelihood = replace(likelihood, "start", list(theta)), precision = precision
  ), class = "exact_fit")
}

vcov.exact_fit <- function(object, ...) object$covariance

summary.exact_fit <- function(object, ...) object

print.exact_fit <- function(x, digits = 4, ...) {
  border <- border_of(x$fit)
  cat("Maximum likelihood from exact samples",
      if (border > 0) sprintf(", given the points within %g of the edge", border),
      "\n", sep = "")
  print(cbind(Estimate = x$coefficients, S.E. = sqrt(diag(x$covariance)),
              stats::confint(x), `Monte Carlo error` = x$monte_carlo_error),
        digits = digits)
  if (length(x$boundary) > 0L) cat("On the boundary:", toString(x$boundary), "\n")
  invisible(x)
}

# Returns the coefficients of `larger` that `smaller` lacks.
dropped_from <- function(larger, smaller) {
  fits <- lapply(list(smaller, larger), function(one) {
    if (inherits(one, "exact_fit")) one$fit else one
  })
  data <- lapply(lapply(fits, spatstat.model::data.ppm), as_sample)
  names <- lapply(fits, function(fit) term_names(names(stats::coef(fit))))
  parts <- function(fit) {
    own <- fit$interaction
    if (length(fit$internal$Vnames) == 0L) {
      return(list())
    }
    lapply(if (identical(own$family$name, "hybrid")) own$par else list(own), `[`,
           c("name", "par"))
  }
  matches <- lapply(parts(fits[[1L]]), function(part) {
    which(vapply(parts(fits[[2L]]), identical, NA, part))
  })
  # A lone interaction's coefficients lack the title that they have in a hybrid.
  if (identical(lengths(matches, FALSE), 1L) && length(parts(fits[[2L]])) > 1L) {
    titled <- startsWith(names[[2L]], paste0(names(matches[[1L]]), "."))
    names[[1L]] <- c(setdiff(names[[1L]], fits[[1L]]$internal$Vnames),
                     names[[2L]][titled])
  }
  offsets <- lapply(fits, function(fit) {
    terms <- stats::terms(stats::formula(fit), allowDotAsName = TRUE)
    as.character(attr(terms, "variables"))[attr(terms, "offset") + 1L]
  })
  dropped <- setdiff(names[[2L]], names[[1L]])
  if (!all(identical(data[[1L]], data[[2L]]), setequal(offsets[[1L]], offsets[[2L]]),
           names[[1L]] %in% names[[2L]], length(dropped) > 0L,
           lengths(matches) > 0L)) {
    refuse("the fits must be nested: of the same data and offsets, with the ",
           "smaller's coefficients and interactions among the larger's")
  }
  dropped
}

# Both hypotheses are fitted under the larger model's edge correction, so that their
# likelihoods are of the same points.
anova.exact_fit <- function(object, ..., test = "Chisq", budget = NULL,
                            seed = NULL) {
  if (!isTRUE(test %in% c("Chi", "Chisq", "LR", "LRT"))) {
    refuse("the only test is the likelihood ratio's: leave out test")
  }
  fits <- c(list(object), list(...))
  if (!all(vapply(fits, inherits, NA, c("ppm", "exact_fit")))) {
    refuse("anova() compares fits of ppm() or fit_exact()")
  }
  fits <- fits[order(-lengths(lapply(fits, stats::coef)))]
  larger <- fits[[1L]]
  if (length(fits) > 2L || !inherits(larger, "exact_fit")) {
    refuse("anova() takes one fit or two, of which the larger is from fit_exact()")
  }
  likelihood <- larger$likelihood
  dropped <- likelihood$slopes
  if (length(fits) > 1L) dropped <- dropped_from(larger, fits[[2L]])
  if (length(dropped) == 0L) {
    refuse("the fit has no interaction to test; give a smaller fit")
  }
  run <- open_run(seed, budget)
  null <- maximum_of(likelihood, larger$precision, run, fixed = dropped)$theta
  ratio <- 2 * log_ratio(likelihood, null, larger$coefficients,
                         ceiling(0.5 / larger$precision^2), run)
  # Only Monte Carlo error can make it negative.
  ratio[1L] <- max(ratio[1L], 0)
  table <- data.frame(
    Npar = length(null) - c(length(dropped), 0L), Df = c(NA, length(dropped)),
    Deviance = c(NA, ratio[1L]), `Monte Carlo error` = c(NA, ratio[2L]),
    `Pr(>Chi)` = c(NA,
                   stats::pchisq(ratio[1L], length(dropped), lower.tail = FALSE)),
    check.names = FALSE
  )
  structure(table, class = c("anova", "data.frame"), heading = c(
    "Likelihood-ratio test, from exact samples\n",
    paste0("Model 1: model 2 with ", toString(dropped), " at 0\nModel 2: ",
           toString(names(null)))
  ))
}

posterior_exact <- function(fit, iterations, log_prior, ..., start = NULL,
                            proposal = NULL, budget = NULL, seed = NULL) {
  check_count(iterations, "iterations")
  if (missing(log_prior) || !is.function(log_prior)) {
    refuse("log_prior must be a function of the coefficients, such as ",
           "function(theta) sum(dnorm(theta, 0, 10, log = TRUE))")
  }
  likelihood <- likelihood_of(fit, ...)
  family <- likelihood$family
  prior_at <- function(theta) {
    # Beyond these bounds there is no point process, and so no prior either.
    is_valid <- all(theta >= family$lower & theta <= family$upper)
    value <- if (is_valid) log_prior(theta) else -Inf
    if (!is.numeric(value) || length(value) != 1L || !isTRUE(value < Inf)) {
      refuse("log_prior must return one number, or -Inf")
    }
    value
  }
  theta <- likelihood$start
  if (!is.null(start)) theta <- named_like(start, likelihood$fit)
  if (!all(is.finite(theta))) refuse("start must be finite")
  prior <- prior_at(theta)
  if (prior == -Inf) refuse("the prior rules out the first coefficients; give start")
  run <- open_run(seed, budget)
  # Passing over a proposal that cannot be sampled would cut the posterior off there.
  drawn_at <- function(theta, n) {
    withCallingHandlers(statistics_at(family, theta, n, run),
                        readonce_beyond_reach = function(refusal) {
      fail(paste0("The coefficients ", toString(signif(theta, 3)),
                  " are beyond the ",
                  "sampler's reach. Narrow the prior so that it rules them out, or ",
                  "raise budget.\n", reason_in(refusal)), budget_spent)
    })
  }
  if (is.null(proposal)) {
    # The ridge stands for the prior where the data say little.
    information <- stats::cov(drawn_at(theta, 100 + 20 * length(theta)))
    proposal <- 3 / length(theta) *
      inverse_of(information + diag(0.25, length(theta)))
  }
  root <- tryCatch(chol(as.matrix(proposal)), error = function(error) NULL)
  if (NROW(root) != length(theta)) {
    refuse("proposal must be a covariance matrix, with a row for each of ",
           toString(names(theta)))
  }
  chain <- matrix(NA_real_, iterations, length(theta),
                  dimnames = list(NULL, names(theta)))
  accepted <- 0
  for (i in seq_len(iterations)) {
    proposed <- theta + drop(stats::rnorm(length(theta)) %*% root)
    its_prior <- prior_at(proposed)
    if (its_prior > -Inf) {
      gain <- sum((proposed - theta) * (likelihood$observed - drawn_at(proposed, 1)))
      if (log(stats::runif(1L)) < gain + its_prior - prior) {
        theta <- proposed
        prior <- its_prior
        accepted <- accepted + 1
      }
    }
    chain[i, ] <- theta
  }
  structure(chain, acceptance = accepted / max(iterations, 1))
}
