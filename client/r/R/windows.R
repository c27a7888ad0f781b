# spatstat's windows, images and patterns, to and from the sampler's fields.

box_fields <- function(window) {
  low <- c(window$xrange[1L], window$yrange[1L])
  list(window = c(window$xrange[2L], window$yrange[2L]) - low, origin = low)
}

window_fields <- function(window) {
  if (window$type == "rectangle") {
    return(box_fields(window))
  }
  list(polygon = polygon_fields(window))
}

polygon_fields <- function(window) {
  parts <- if (is.mask(window)) {
    runs_of_mask(window)
  } else {
    list(lapply(as.polygonal(window)$bdry, function(ring) ring[c("x", "y")]))
  }
  if (length(unlist(parts)) == 0L) refuse("the window is empty")
  c(repeated("parts", lapply(parts, repeated, name = "rings")), planar = TRUE)
}

# The same pixels exactly, as a rectangle for each run of them along a row.
runs_of_mask <- function(mask) {
  change <- diff(rbind(FALSE, t(mask$m), FALSE))
  first <- which(change == 1L, arr.ind = TRUE)
  after <- which(change == -1L, arr.ind = TRUE)
  x <- mask$xcol[1L] + (0:mask$dim[2L] - 0.5) * mask$xstep
  y <- mask$yrow[1L] + (0:mask$dim[1L] - 0.5) * mask$ystep
  Map(function(left, right, row) {
    list(list(x = x[c(left, right, right, left)], y = y[row + c(0, 0, 1, 1)]))
  }, first[, 1L], after[, 1L], first[, 2L], USE.NAMES = FALSE)
}

# An image has its bottom row first, and a raster its top row.
image_fields <- function(image) {
  if (!image$type %in% c("real", "integer", "logical")) {
    refuse("an intensity must be an image of numbers")
  }
  cells <- unname(image$v)[rev(seq_len(image$dim[1L])), , drop = FALSE]
  x <- range(image$xcol) + c(-0.5, 0.5) * image$xstep
  y <- range(image$yrow) + c(-0.5, 0.5) * image$ystep
  list(cells = matrix_fields(cells),
       extent = list(left = x[1L], right = x[2L], bottom = y[1L], top = y[2L]))
}

# With `clip`, less the points outside the window. Marks count from 0.
as_pattern <- function(points, window, clip = FALSE, types = NULL) {
  if (clip) {
    inside <- if (window$type == "rectangle") {
      points$x >= window$xrange[1L] & points$x <= window$xrange[2L] &
        points$y >= window$yrange[1L] & points$y <= window$yrange[2L]
    } else {
      inside.owin(points$x, points$y, window)
    }
    points <- lapply(points, `[`, inside)
  }
  marks <- if (length(types) > 0L) {
    factor(types[points$mark + 1L], levels = types)
  }
  ppp(points$x, points$y, window = window, marks = marks, check = FALSE)
}

as_simulations <- function(patterns) {
  names(patterns) <- sprintf("Simulation %d", seq_along(patterns))
  as.solist(patterns)
}
