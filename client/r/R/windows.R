# Turns spatstat's windows into the sampler's fields, and the sampler's rings and
# points into spatstat's windows and patterns.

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

# Returns the window as a list of the messages Part, of a Polygon.
parts_of_window <- function(window) {
  parts <- if (is.mask(window)) {
    runs_of_mask(window)
  } else {
    list(lapply(as.polygonal(window)$bdry, function(ring) ring[c("x", "y")]))
  }
  lapply(Filter(length, parts), repeated, name = "rings")
}

polygon_fields <- function(window) {
  parts <- parts_of_window(window)
  if (length(parts) == 0L) refuse("the window is empty")
  c(repeated("parts", parts), planar = TRUE)
}

# Returns a mask's pixels exactly, as a rectangle for each run of them along a row.
# As for inside.owin(), the outermost pixels end at the frame, which may cut them.
runs_of_mask <- function(mask) {
  change <- diff(rbind(FALSE, t(mask$m), FALSE))
  first <- which(change == 1L, arr.ind = TRUE)
  after <- which(change == -1L, arr.ind = TRUE)
  edges <- function(centres, step, frame) {
    c(frame[1L], pmin(pmax(centres[-1L] - step / 2, frame[1L]), frame[2L]),
      frame[2L])
  }
  x <- edges(mask$xcol, mask$xstep, mask$xrange)
  y <- edges(mask$yrow, mask$ystep, mask$yrange)
  Map(function(left, right, row) {
    list(list(x = x[c(left, right, right, left)], y = y[row + c(0, 0, 1, 1)]))
  }, first[, 1L], after[, 1L], first[, 2L], USE.NAMES = FALSE)
}

# Returns an owin. `vertices` has four numbers for each vertex: x, y, its ring and
# its part. The window is the union of the parts, in each of which a ring inside
# another is a hole.
window_of_rings <- function(vertices) {
  rows <- as.data.frame(matrix(vertices, ncol = 4L, byrow = TRUE,
                               dimnames = list(NULL, c("x", "y", "ring", "part"))))
  # polyclip rounds to a lattice. A power of 2 leaves round numbers as they are.
  extent <- max(diff(range(rows$x)), diff(range(rows$y)))
  if (!is.finite(extent) || extent == 0) {
    refuse("polygon has no area, or a vertex is no number")
  }
  step <- 2^(ceiling(log2(extent)) - 46)
  simplified <- function(rings, rule) {
    polyclip::polysimplify(rings, filltype = rule, eps = step,
                           x0 = round(rows$x[1L] / step) * step,
                           y0 = round(rows$y[1L] / step) * step)
  }
  parts <- lapply(split(rows, rows$part), function(part) {
    simplified(lapply(split(part[c("x", "y")], part$ring), as.list), "evenodd")
  })
  rings <- unlist(unname(parts), recursive = FALSE)
  if (length(rings) == 0L) refuse("polygon has no area")
  owin(poly = simplified(rings, "nonzero"), check = FALSE)
}

# Returns a sample as a ppp. `clip` drops the points outside the window. The
# sampler's marks count the `types` from 0.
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
