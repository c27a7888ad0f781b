# Defines the class exact_patterns, a list of point patterns that converts to a data
# frame or to sf.

as_spatstat_simulations <- function(patterns) {
  names(patterns) <- sprintf("Simulation %d", seq_along(patterns))
  as.solist(patterns)
}

as_simulations <- function(patterns) {
  patterns <- as_spatstat_simulations(patterns)
  class(patterns) <- c("exact_patterns", class(patterns))
  patterns
}

`[.exact_patterns` <- function(x, ...) {
  kept <- NextMethod()
  if (is.solist(kept)) class(kept) <- union("exact_patterns", class(kept))
  kept
}

# A sample with no points keeps a row of NA, or averages would miss it.
as.data.frame.exact_patterns <- function(x, ...) {
  rows <- lapply(x, function(pattern) seq_len(max(pattern$n, 1L)))
  column <- function(name) {
    unlist(Map(function(pattern, own) pattern[[name]][own], x, rows),
           use.names = FALSE)
  }
  frame <- data.frame(sample = rep(seq_along(x), lengths(rows)),
                      x = as.numeric(column("x")), y = as.numeric(column("y")))
  frame$mark <- column("marks")
  frame
}

# nolint start: object_name_linter.
st_as_sf.exact_patterns <- function(x, ..., crs = NULL) {
  # nolint end
  own <- if (length(x) > 0L) crs_of(x[[1L]])
  if (!is.null(own) && !is.null(crs) && sf::st_crs(crs) != own) {
    refuse("the patterns have a reference system of their own; use st_transform()")
  }
  # sf warns that empty points have no bounding box.
  suppressWarnings(
    sf::st_as_sf(as.data.frame(x), coords = c("x", "y"), na.fail = FALSE,
                 crs = Find(Negate(is.null), list(own, crs, NA)), ...)
  )
}
