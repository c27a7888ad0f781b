# Carries reference systems and units of length from the inputs to the result. The
# library's placement brings all maps onto one plane, and the samples back.

# These flags set fields of the request itself, and not of its model.
request_options <- c("lanes", "composite", "block_length", "source", "min_class",
                     "statistics")

# Converts points between two reference systems, for glue.c. It returns every new x
# and then every new y, or NULL if sf cannot convert them.
convert_places <- function(from, to, x, y) {
  was_by_authority <- sf::st_axis_order(FALSE)
  on.exit(sf::st_axis_order(was_by_authority))
  tryCatch(
    as.numeric(sf::sf_project(from, to, cbind(x, y), keep = TRUE, warn = FALSE)),
    error = function(e) NULL
  )
}

# Has the sampler read the maps among the fields, and bring them onto one plane.
# It gives the `fields` to draw, the `crs`, and any `window` that they outline.
placed <- function(model, fields, project = FALSE, is_recorded = FALSE) {
  if (project) need_package("sf", "project")
  is_option <- names(fields) %in% request_options
  # For a receipt, the request then notes how its points are converted back.
  own <- c(fields[!is_option], if (is_recorded) list(recording = list()))
  placed_request(.Call(C_encode, model, own, FALSE), project, fields[is_option])
}

placed_request <- function(request, project = FALSE, options = list()) {
  placement <- .Call(C_place, request, project)
  for (text in placement$warnings) warning(text, call. = FALSE)
  list(fields = structure(options, placement = placement$handle),
       crs = if (length(placement$system) > 0L) sf::st_crs(placement$system),
       window = if (length(placement$window) > 0L) window_of_rings(placement$window))
}

# Converts the samples' points from the plane to the inputs' own system, at once.
restored <- function(samples, fields) {
  placement <- attr(fields, "placement")
  if (is.null(placement)) {
    return(samples)
  }
  all <- function(axis) as.numeric(unlist(lapply(samples, `[[`, axis)))
  owner <- rep(factor(seq_along(samples)), lengths(lapply(samples, `[[`, "x")))
  places <- lapply(.Call(C_restore, placement, all("x"), all("y")), split, owner)
  Map(function(points, x, y) replace(points, c("x", "y"), list(x, y)),
      samples, places[[1L]], places[[2L]])
}

# Returns one spelling for each unit, so that "m" and "Meters" agree.
plain_unit <- function(name) {
  name <- sub("meter", "metre", sub("^(.{3,})s$", "\\1", tolower(name)))
  short <- c(m = "metre", km = "kilometre", cm = "centimetre", mm = "millimetre",
             ft = "foot", feet = "foot", "us survey foot" = "foot",
             us_survey_foot = "foot", mi = "mile")
  if (name %in% names(short)) short[[name]] else name
}

# Returns the unit of length that an input names, or NULL.
unit_of <- function(value) {
  if (inherits(value, "crs")) {
    name <- if (isTRUE(value$IsGeographic)) "degree" else value$units_gdal
    plural <- if (grepl("foot", name)) {
      sub("foot", "feet", name)
    } else {
      paste0(name, "s")
    }
    return(as.unitname(c(name, plural)))
  }
  if (inherits(value, "units")) {
    # A rate such as 1/m^2 names its unit of length too.
    lengths <- unique(unlist(attr(value, "units")[c("numerator", "denominator")]))
    return(if (length(lengths) > 0L) as.unitname(toString(lengths)))
  }
  if (inherits(value, "stars") || (is.data.frame(value) && !is_features(value))) {
    return(unit_of(Find(function(column) inherits(column, "units"), value)))
  }
  # A window that has a reference system is converted, whatever its unit.
  if (inherits(value, c("owin", "im", "ppp", "tess", "ppm")) &&
        is.null(crs_of(value))) {
    unit <- as.unitname(unitname(value))
    if (!is.vanilla(unit)) unit
  }
}

# Returns the unit that the named `inputs` share, or NULL if none names one. It
# refuses inputs whose units differ.
common_unit <- function(inputs) {
  inputs <- inputs[vapply(inputs, function(one) is.object(one) || is.list(one), NA)]
  if (length(inputs) == 0L) {
    return(NULL)
  }
  is_list <- vapply(inputs, function(one) is.solist(one) || !is.object(one), NA)
  inputs <- c(inputs[!is_list], unlist(inputs[is_list], recursive = FALSE))
  units <- Filter(length, lapply(inputs, unit_of))
  spell <- function(unit) paste(unit$multiplier, plain_unit(unit$singular))
  spelt <- vapply(units, spell, "")
  other <- match(TRUE, spelt != spelt[1L])
  if (!is.na(other)) {
    refuse("the unit of ", names(units)[1L], " is ", spelt[1L], ", but that of ",
           names(units)[other], " is ", spelt[other], "; rescale() or convert one")
  }
  if (length(units) > 0L) units[[1L]]
}

# Returns the window with its unit and its reference system, which every pattern in
# it then has too.
located <- function(window, crs, unit = unit_of(crs)) {
  if (!is.null(unit)) unitname(window) <- unit
  attr(window, "crs") <- crs
  window
}

crs_of <- function(value) attr(if (is.ppp(value)) Window(value) else value, "crs")

# With `project`, numbers must be in metres, and spatstat's objects in degrees.
check_units_to_project <- function(flags) {
  is_map <- vapply(flags, inherits, NA, c("owin", "im", "ppp", "tess"))
  common_unit(c(list(`a map to project` = owin(unitname = "degree")), flags[is_map]))
  common_unit(c(list(project = owin(unitname = "metre")), flags[!is_map]))
}

# Returns any kind of window as an owin. The model's distances are in the window's
# units, so one in degrees is refused.
as_window <- function(value) {
  window <- if (is.owin(value)) value else spatstat_window(value)
  if (!is.null(window)) {
    return(window)
  }
  fields <- list(beta = 0, radius = 0, polygon = area_fields(value))
  if (isTRUE(fields$polygon$system$in_degrees)) {
    refuse("the window is in degrees; project it with sf::st_transform(), or use ",
           "exact_sample() with project = TRUE")
  }
  placement <- placed("hardcore", fields)
  located(placement$window, placement$crs)
}
