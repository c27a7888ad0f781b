# Turns the trend of an rmhmodel into the sampler's rasters. A trend that is a
# function is sampled by rejection, under a raster that bounds it.

# Returns the `factors` on each type's beta, the `fields` with any rasters, and for
# functions the `chance` with which a sample is to be kept. `points` is the fixed
# count, if there is one.
trend_of <- function(trend, betas, window, points) {
  if (is.null(trend)) {
    return(list(factors = 1))
  }
  trends <- if (is.im(trend) || is.function(trend)) list(trend) else as.list(trend)
  is_number <- vapply(trends, is.numeric, NA)
  if (all(is_number)) {
    return(list(factors = unlist(trends)))
  }
  if (all(is_number | vapply(trends, is.function, NA))) {
    return(bounded_trend(trends, betas, window, points))
  }
  images <- Filter(is.im, trends)
  if (length(images) + sum(is_number) < length(trends) ||
        !all(vapply(images, compatible, NA, images[[1L]]))) {
    refuse("the types' trends must be images on one grid, or else functions; ",
           "use as.im() or harmonise()")
  }
  images <- lapply(trends, function(one) {
    if (is.im(one)) over_the_edge(one, window) else flat_like(images[[1L]], one)
  })
  list(factors = 1, fields = raster_fields_by_type(images))
}

flat_like <- function(image, value) {
  image$v[] <- value
  image
}

raster_fields_by_type <- function(images) {
  repeated(if (length(images) > 1L) "intensities" else "intensity",
           lapply(images, image_fields))
}

# predict() leaves out each pixel whose centre is outside the window, though a
# part of it may be inside. Those take their nearest neighbour's value.
over_the_edge <- function(image, window) {
  gaps <- which(is.na(image$v), arr.ind = TRUE)
  # nearestValue() needs both pixels with values and pixels without.
  if (nrow(gaps) == 0L || nrow(gaps) == length(image$v)) {
    return(image)
  }
  outside <- !inside.owin(image$xcol[gaps[, 2L]], image$yrow[gaps[, 1L]], window)
  # Gaps inside the window that are under 2% of the pixels cause no warning, since
  # a few arise wherever two grids disagree about an edge.
  if (sum(!outside) > 0.02 * length(image$v)) {
    warning("the trend has no values in a part of the window, which gets no points",
            call. = FALSE)
  }
  gaps <- gaps[outside, , drop = FALSE]
  image$v[gaps] <- nearestValue(image)$v[gaps]
  image
}

values_at <- function(trend, x, y) {
  values <- if (is.function(trend)) trend(x, y) else rep(trend, length(x))
  if (!is.numeric(values) || length(values) != length(x) ||
        any(values < 0 | values == Inf, na.rm = TRUE)) {
    refuse("a trend must give a finite number of at least 0 for each x and y")
  }
  or_else(values, 0)
}

# Returns, for each of size^2 pixels, the function's value at the centre and a bound.
# The bound is the highest of its values at nine places in the pixel, plus a quarter
# of their range. That margin is twice what a smooth peak can hide between them.
bound_on_pixels <- function(trend, window, size) {
  x <- seq(window$xrange[1L], window$xrange[2L], length.out = 2L * size + 1L)
  y <- seq(window$yrange[1L], window$yrange[2L], length.out = 2L * size + 1L)
  values <- matrix(values_at(trend, rep(x, each = length(y)), rep(y, length(x))),
                   length(y))
  middle <- 2L * seq_len(size)
  nine <- Map(function(up, across) values[middle + up, middle + across],
              rep(-1:1, 3L), rep(-1:1, each = 3L))
  most <- do.call(pmax, nine)
  # No point would be drawn there, so nothing would show a bound to be wrong.
  if (is.function(trend) && any(most == 0)) {
    refuse("a trend that is 0 or NA in places cannot be bounded as a function; ",
           "give it as an image, with as.im(trend, W)")
  }
  list(centre = values[middle, middle],
       bound = im(most + (most - do.call(pmin, nine)) / 4,
                  xrange = window$xrange, yrange = window$yrange))
}

# The sampler takes no functions. So samples are drawn under a raster that bounds
# the trend, and the chance of keeping each is the product of trend / bound over its
# points. The raster is refined until at least 1 in e would be kept. The trend is
# refused if even the finest would keep under 1 in e^7, or about 1100.
bounded_trend <- function(trends, betas, window, points) {
  for (size in c(32L, 128L, 512L)) {
    grids <- lapply(trends, bound_on_pixels, window, size)
    mass <- function(part) {
      sum(betas * vapply(grids, function(grid) mean(part(grid)), 0))
    }
    above <- mass(function(grid) grid$bound$v)
    count <- if (is.null(points)) above * area(Frame(window)) else points
    # This estimates minus the logarithm of the share that is kept, at worst.
    loss <- count * (1 - mass(function(grid) grid$centre) / max(above, 1e-300))
    if (loss < 1) break
  }
  if (loss > 7) {
    fail(paste("this trend is too steep to be sampled exactly as a function;",
               "give it as an image, with as.im(trend, W)"), budget_spent)
  }
  bounds <- lapply(grids, `[[`, "bound")
  list(factors = 1, fields = raster_fields_by_type(bounds),
       chance = function(sample) chance_under(trends, bounds, sample))
}

chance_under <- function(trends, bounds, sample) {
  type <- if (length(trends) > 1L) sample$mark + 1L else rep(1L, length(sample$x))
  ratios <- unlist(lapply(unique(type), function(one) {
    x <- sample$x[type == one]
    y <- sample$y[type == one]
    values_at(trends[[one]], x, y) / lookup.im(bounds[[one]], x, y)
  }))
  if (any(ratios > 1 + 1e-12)) {
    fail(paste("the trend has a peak too narrow to be bounded; give it as an",
               "image, with as.im(trend, W)"), budget_spent)
  }
  min(prod(ratios), 1)
}
