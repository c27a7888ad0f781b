# Lists of patterns, and their conversion to a data frame or to sf.

as_simulations <- function(patterns) {
  names(patterns) <- sprintf("Simulation %d", seq_along(patterns))
  patterns <- as.solist(patterns)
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
  rows <- lapply(x, function(pattern) if (pattern$n > 0L) seq_len(pattern$n) else NA_integer_)
  column <- function(name) {
    unlist(Map(function(pattern, own) pattern[[name]][own], x, rows), use.names = FALSE)
  }
  frame <- data.frame(sample = rep(seq_along(x), lengths(rows)),
                      x = as.numeric(column("x")), y = as.numeric(column("y")))
  frame$mark <- column("marks")
  frame
}

st_as_sf.exact_patterns <- function(x, ...) { # nolint: object_name_linter.
  crs <- if (length(x) > 0L) attr(Window(x[[1L]]), "crs")
  sf::st_as_sf(as.data.frame(x), coords = c("x", "y"), na.fail = FALSE,
               crs = if (is.null(crs)) NA else crs)
}
