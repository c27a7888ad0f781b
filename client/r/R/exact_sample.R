# Defines exact_sample(), which samples any model by its name. Its arguments are
# the command line's flags, and are called flags here too.

exact_sample <- function(model, n = 1, ..., project = FALSE, budget = NULL,
                         seed = NULL, server = NULL, receipt = NULL) {
  check_count(n, "n")
  sample_by_name(model, list(...), project,
                 new_run(n, seed, budget, server, receipt))
}

exact_sample_each <- function(model, each, ..., project = FALSE, budget = NULL,
                              seed = NULL, receipt = NULL) {
  if (is.matrix(each)) each <- as.data.frame(each)
  if (!is.list(each) || is.null(names(each)) || !all(vapply(each, is.numeric, NA)) ||
        length(unique(lengths(each))) != 1L || length(each[[1L]]) == 0L) {
    refuse("each must be a data frame, with a column of numbers for each parameter")
  }
  run <- new_run(length(each[[1L]]), seed, budget, receipt = receipt)
  run$rows <- table_fields("each", each)
  # Placing the maps checks the model, so it must be whole by then.
  first <- lapply(each[!grepl(".", names(each), fixed = TRUE)], `[`, 1L)
  sample_by_name(model, c(list(...), first), project, run)
}

check_model_name <- function(model) {
  if (!is.character(model) || length(model) != 1L) {
    refuse("model must be a name such as \"strauss\"; for a fitted model, ",
           "use simulate_exact()")
  }
}

sample_by_name <- function(model, flags, project, run) {
  check_model_name(model)
  if (!isTRUE(project) && !isFALSE(project)) refuse("project must be TRUE or FALSE")
  flags <- with_window(flags)
  fields <- fields_of(model, flags)
  window <- Find(is.owin, flags[c("polygon", "window")])
  if (is.tess(flags[["polygon"]])) window <- Window(flags[["polygon"]])
  placement <- NULL
  if (project || needs_placing(fields, window)) {
    placement <- placed(model, fields, project,
                        is.null(run$server) && !is.null(run$receipt))
    fields <- placement$fields
    if (is.null(window) && !is.null(flags[["polygon"]])) window <- placement$window
    if (is.null(window) && !is.null(placement$window)) {
      window <- Frame(placement$window)
    }
  }
  measured <- flags[!names(flags) %in% c("graph", "weights", "matrix")]
  if (project) check_units_to_project(measured)
  unit <- if (project) {
    unit_of(placement$crs)
  } else {
    common_unit(c(list(`the reference system` = placement$crs), measured))
  }
  run$as_result <- result_of(window, placement, unit, flags)
  run$as_result(draw(model, fields, run$total, run))
}

# Returns the function that turns what draw() gives into the result.
result_of <- function(window, placement, unit, flags) {
  function(drawn) {
    header <- drawn$header
    result <- if (length(header$low) == 0L) {
      as_arrays(drawn$samples, header)
    } else if (length(header$low) == 2L) {
      if (is.null(window)) {
        window <- owin(c(header$low[1L], header$high[1L]),
                       c(header$low[2L], header$high[2L]))
      }
      crs <- if (is.null(placement$crs)) crs_of(window) else placement$crs
      window <- located(window, crs, unit)
      as_patterns(restored(drawn$samples, placement$fields), header, window, flags)
    } else {
      lapply(drawn$samples, function(points) do.call(cbind, points))
    }
    attr(result, "source") <- header$source
    attr(result, "crs") <- placement$crs
    result
  }
}

# Returns the flags, with a `window` that is neither sides nor a plain owin renamed
# to `polygon`. A polygon that spatstat can read becomes an owin.
with_window <- function(flags) {
  window <- flags[["window"]]
  is_sides <- is.null(window) || (is.owin(window) && is.null(crs_of(window))) ||
    (is.atomic(window) && !is.object(window))
  if (!is_sides && is.null(flags[["polygon"]]) && !isTRUE(flags[["periodic"]])) {
    names(flags)[names(flags) == "window"] <- "polygon"
  }
  polygon <- flags[["polygon"]]
  if (!is.null(polygon) && !is.tess(polygon)) {
    known <- spatstat_window(polygon)
    if (!is.null(known)) flags[["polygon"]] <- known
  }
  flags
}

# Whether the request must go through placed(): an input names a reference system,
# or the polygon is in a form that only the sampler can read.
needs_placing <- function(fields, window) {
  is_map <- names(fields) %in% c("polygon", "intensity", "intensities", "given",
                                 "covariates")
  maps <- fields[is_map]
  (is.null(window) && "polygon" %in% names(maps)) ||
    any(vapply(maps, function(map) !is.null(map[["system"]]), NA))
}

# Returns the samples as one array, whose first index is the sample. Each column
# holds one sample, in row-major order.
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

as_patterns <- function(samples, header, window, flags) {
  types <- header$value_names
  if (header$marked && length(types) == 0L) {
    count <- max(2, NROW(flags[["gammas"]]), length(flags[["beta"]]),
                 unlist(lapply(samples, `[[`, "mark")) + 1)
    types <- seq_len(count) - 1L
  }
  as_simulations(lapply(samples, as_pattern, window, types = types))
}
