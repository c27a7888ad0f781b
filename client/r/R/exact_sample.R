# Any model, by its name and flags.

exact_sample <- function(model, n = 1, ..., budget = NULL, seed = NULL,
                         server = NULL) {
  if (!is.character(model) || length(model) != 1L) {
    refuse("model must be a name such as \"strauss\"; for a fitted model, ",
           "use simulate_exact()")
  }
  check_count(n, "n")
  flags <- list(...)
  if (!is.null(flags[["polygon"]])) {
    flags[["polygon"]] <- as_window(flags[["polygon"]])
  }
  run <- new_run(n, seed, budget, server)
  drawn <- draw(model, fields_of(model, flags), n, run)
  header <- drawn$header
  result <- if (length(header$low) == 0L) {
    as_arrays(drawn$samples, header)
  } else if (length(header$low) == 2L) {
    as_patterns(drawn$samples, header, flags)
  } else {
    lapply(drawn$samples, function(points) do.call(cbind, points))
  }
  attr(result, "source") <- header$source
  result
}

# A ring may run either way round.
as_window <- function(polygon) {
  if (is.matrix(polygon) || is.data.frame(polygon) ||
        identical(names(polygon), c("x", "y"))) {
    ring <- grDevices::xy.coords(polygon)[c("x", "y")]
    after <- c(seq_along(ring$x)[-1L], 1L)
    turn <- sum((ring$x[after] - ring$x) * (ring$y[after] + ring$y))
    return(owin(poly = if (turn > 0) lapply(ring, rev) else ring))
  }
  as.owin(polygon)
}

# The sampler's arrays are row-major.
as_arrays <- function(columns, header) {
  if (length(header$shape) > 1L) {
    return(aperm(array(columns, c(rev(header$shape), ncol(columns)))))
  }
  arrays <- t(columns)
  if (length(header$names) > 0L) colnames(arrays) <- header$names
  if (length(header$value_names) > 0L) {
    attr(arrays, "value_names") <- header$value_names
  }
  arrays
}

as_patterns <- function(samples, header, flags) {
  window <- Find(is.owin, flags[c("polygon", "window")])
  if (is.null(window)) {
    window <- owin(c(header$low[1L], header$high[1L]),
                   c(header$low[2L], header$high[2L]))
  }
  types <- header$value_names
  if (header$marked && length(types) == 0L) {
    count <- max(2, NROW(flags[["gammas"]]), length(flags[["beta"]]),
                 unlist(lapply(samples, `[[`, "mark")) + 1)
    types <- seq_len(count) - 1L
  }
  as_simulations(lapply(samples, as_pattern, window, types = types))
}
