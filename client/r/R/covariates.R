# Evaluates a fitted model's trend on a grid that suits its covariates, and
# replaces those covariates by any newdata.

# To find a grid that several images share, the finest one's pixels are cut along
# each axis into at most `most_cuts` parts, and into no more than would give the
# window `most_pixels` pixels a side.
most_cuts <- 64L
most_pixels <- 2048L

covariates_of <- function(fit) {
  fit$covariates[intersect(names(fit$covariates), all.vars(fit$trend))]
}

# Returns the fit, with the covariates that `newdata` names replaced.
with_newdata <- function(fit, newdata) {
  old <- covariates_of(fit)
  is_list <- is.list(newdata) &&
    !inherits(newdata, c("im", "owin", "tess", "data.frame"))
  if (!is_list || is.null(names(newdata)) || !any(names(newdata) %in% names(old))) {
    refuse("newdata must be a list that names covariates of the fit",
           if (length(old) > 0L) ": " else ", which has none", toString(names(old)))
  }
  if (length(unused <- setdiff(names(newdata), names(old))) > 0L) {
    warning("the fit has no covariate ", toString(unused), ", so that part of ",
            "newdata is not used", call. = FALSE)
  }
  for (name in intersect(names(newdata), names(old))) {
    fit$covariates[[name]] <- like_covariate(name, newdata[[name]], old[[name]])
  }
  fit
}

like_covariate <- function(name, new, old) {
  if (!inherits(new, c("im", "function", "owin", "tess")) &&
        !(is.numeric(new) && length(new) == 1L)) {
    refuse("newdata's ", name, " must be an im, a function, a window, a tess or ",
           "one number; got ", class_of(new))
  }
  if (!is.im(new) || !is.im(old) || (old$type != "factor" && new$type != "factor")) {
    return(new)
  }
  if (old$type != "factor") {
    refuse("newdata's ", name, " must have numbers, as the fit's has")
  }
  if (new$type != old$type || !all(levels(droplevels(new$v[])) %in% levels(old))) {
    refuse("newdata's ", name, " must have the fit's own levels: ",
           toString(levels(old)))
  }
  # spatstat may match levels to coefficients by their order.
  eval.im(factor(as.character(new), levels(old)))
}

# Once a fit's coefficients have been changed, predict() makes terms such as poly()
# anew from the pixels, which gives another trend, and fails on a logistic fit or
# a GAM. This returns a fit whose new coefficients predict() takes as fitted ones.
in_its_own_basis <- function(fit) {
  summaries <- c("mean", "median", "sd", "var", "min", "max", "range", "quantile",
                 "rank")
  called <- setdiff(all.names(fit$trend), all.vars(fit$trend))
  if (any(called %in% summaries)) {
    warning("the trend's ", intersect(called, summaries)[1L], "() is taken anew ",
            "over the pixels, and so may differ from the fit's; put its value in ",
            "the formula", call. = FALSE)
  }
  regression <- fit$internal$glmfit
  is_plain <- identical(attr(regression$terms, "predvars"),
                        attr(regression$terms, "variables")) &&
    fit$method != "logi" && !inherits(regression, "gam")
  if (!inherits(regression, "glm") || is_plain) {
    return(fit)
  }
  fit$internal$glmfit$coefficients <- stats::coef(fit)
  fit[c("coef.orig", "projected")] <- NULL
  fit
}

# Returns the image or the mask on each of whose pixels a covariate is constant, or
# NULL if it has no pixels.
pixels_of <- function(covariate) {
  if (is.tess(covariate)) covariate <- covariate$image
  if (is.im(covariate) || is.mask(covariate)) covariate
}

# Returns the edges of equal cells that cover `range`, along one axis. The
# covariates' grids have an edge at `origins`, and pixels `steps` wide. No cell is
# wider than `widest`, and none lies across a pixel's edge unless the result's
# attribute "is_exact" is FALSE.
cell_edges <- function(range, origins, steps, widest) {
  first <- which.min(steps)
  is_whole <- function(count) all(abs(count - round(count)) < 1e-6)
  most <- max(1L, min(most_cuts, floor(most_pixels * steps[first] / diff(range))))
  cuts <- Find(function(cuts) {
    is_whole(c(steps, origins - origins[first]) / steps[first] * cuts)
  }, seq_len(most))
  step <- steps[first] / if (is.null(cuts)) min(most, 8L) else cuts
  step <- step / max(1, ceiling(step / widest - 1e-6))
  ends <- (range - origins[first]) / step
  steps_out <- floor(ends[1L] + 1e-6):ceiling(ends[2L] - 1e-6)
  structure(origins[first] + step * steps_out, is_exact = !is.null(cuts))
}

# Returns a mask of the cells that touch the window, on each of which the trend is
# taken at the centre. It returns NULL if the image of rmhmodel() will do.
trend_grid <- function(fit, window, dimyx, eps) {
  covariates <- covariates_of(fit)
  grids <- Filter(length, lapply(covariates, pixels_of))
  if (length(grids) == 0L && is.null(dimyx) && is.null(eps)) {
    return(NULL)
  }
  asked <- as.mask(Frame(window), dimyx = dimyx, eps = eps)
  is_smooth <- any(c("x", "y") %in% all.vars(fit$trend)) ||
    length(grids) + sum(vapply(covariates, is.numeric, NA)) < length(covariates)
  if (length(grids) == 0L) grids <- list(asked)
  along <- function(centres, step, range) {
    steps <- vapply(grids, `[[`, 0, step)
    origins <- vapply(grids, function(grid) grid[[centres]][1L], 0) - steps / 2
    cell_edges(window[[range]], origins, steps,
               if (is_smooth) asked[[step]] else Inf)
  }
  x <- along("xcol", "xstep", "xrange")
  y <- along("yrow", "ystep", "yrange")
  if (!attr(x, "is_exact") || !attr(y, "is_exact")) {
    warning("the covariates ", toString(names(grids)), " share no grid, so the ",
            "trend is taken at the centres of finer pixels; harmonise() them ",
            "before the fit", call. = FALSE)
  }
  grid <- owin(range(x), range(y),
               mask = matrix(TRUE, length(y) - 1L, length(x) - 1L))
  if (!is.rectangle(window)) grid$m[] <- cells_touching(window, grid)
  grid
}

cells_touching <- function(window, grid) {
  unitname(grid) <- unitname(window)
  areas <- pixellate(as.polygonal(window), W = grid)$v
  is.na(areas) | areas > 0 | as.mask(window, xy = grid)$m
}

warn_of_gaps <- function(fit, window) {
  images <- Filter(is.im, covariates_of(fit))
  for (name in names(images)) {
    image <- images[[name]]
    gaps <- which(is.na(image$v), arr.ind = TRUE)
    count <- sum(inside.owin(image$xcol[gaps[, 2L]], image$yrow[gaps[, 1L]], window))
    if (count > 0L) {
      warning("the covariate ", name, " is NA in ", count, " of the window's ",
              "pixels; as in the fit, one beside a pixel with a value takes that ",
              "value", call. = FALSE)
    }
  }
}

# Returns the trend for a fit's rmhmodel: an image, or a list with one for each type.
fitted_trend <- function(fit, model, window, dimyx, eps) {
  grid <- if (!is.null(model$trend)) trend_grid(fit, window, dimyx, eps)
  if (is.null(grid)) {
    model$trend
  } else {
    warn_of_gaps(fit, window)
    stats::predict(fit, locations = grid, type = "trend")
  }
}
