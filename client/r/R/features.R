# Turns windows and given points into the sampler's messages. They may be tables,
# or objects of spatstat, sf, terra or sp.

need_package <- function(name, what) {
  if (!requireNamespace(name, quietly = TRUE)) {
    refuse(what, " needs the package ", name, "; install it")
  }
}

is_features <- function(value) {
  inherits(value,
           c("sf", "sfc", "sfg", "bbox", "SpatVector", "SpatExtent", "Spatial"))
}

as_sf <- function(value) {
  need_package("sf", class_of(value))
  if (inherits(value, "SpatExtent")) value <- sf::st_bbox(as.vector(value))
  if (inherits(value, "bbox")) value <- sf::st_as_sfc(value)
  if (inherits(value, "sfg")) value <- sf::st_sfc(value)
  sf::st_as_sf(value)
}

# Returns the message ReferenceSystem, or NULL if there is none. A GeoPackage must
# name a system, so it has two "Undefined" ones that stand for none.
system_fields <- function(definition) {
  if (is.null(definition) || identical(definition, "")) {
    return(NULL)
  }
  need_package("sf", "a reference system")
  crs <- sf::st_crs(definition)
  if (!is.na(crs) && !grepl("^Undefined", crs$Name) && !grepl("^ENGCRS", crs$wkt)) {
    list(definition = crs$wkt, name = crs$Name,
         in_degrees = isTRUE(crs$IsGeographic))
  }
}

# Splits collections, MULTIPOLYGONs and MULTIPOINTs into a list of their members,
# each named by its kind. Any other geometry is a list of one.
simple_parts <- function(geometry) {
  kind <- class(geometry)[2L]
  switch(
    kind,
    GEOMETRYCOLLECTION = unlist(lapply(geometry, simple_parts), recursive = FALSE),
    MULTIPOLYGON = repeated("POLYGON", unclass(geometry)),
    MULTIPOINT = repeated("POINT", asplit(unclass(geometry), 1L)),
    CURVEPOLYGON = ,
    MULTISURFACE = refuse("a ", kind,
                          " has curves; make it polygons with st_cast()"),
    repeated(kind, list(unclass(geometry)))
  )
}

# Returns each feature's parts of the `wanted` kind. Other kinds are an error. With
# `may_be_mixed` they only cause a warning, as long as some part is wanted.
parts_by_feature <- function(features, wanted, may_be_mixed) {
  geometries <- sf::st_geometry(features)
  is_empty <- sf::st_is_empty(geometries)
  parts <- Map(function(geometry, empty) if (!empty) simple_parts(geometry),
               geometries, is_empty)
  kinds <- unique(unlist(lapply(parts, names)))
  others <- toString(setdiff(kinds, wanted))
  if (nzchar(others) && !(may_be_mixed && wanted %in% kinds)) {
    refuse("each geometry must be a ", wanted, "; got ", others)
  }
  if (nzchar(others)) {
    warning("each ", others, " has no area, and is passed over", call. = FALSE)
  }
  if (any(is_empty)) {
    warning(sum(is_empty), " empty feature(s) are passed over", call. = FALSE)
  }
  lapply(parts, function(own) own[names(own) == wanted])
}

# Returns a Polygon's parts, and its features' names. `by_feature` has a list of
# the messages Part for each feature.
feature_fields <- function(by_feature, names) {
  parts <- Map(function(own, feature) lapply(own, c, list(feature = feature)),
               by_feature, seq_along(by_feature) - 1L, USE.NAMES = FALSE)
  if (sum(lengths(parts)) == 0L) refuse("the window is empty")
  if (is.null(names)) names <- seq_along(parts)
  c(repeated("parts", unlist(parts, recursive = FALSE)),
    list(attributes = column_fields("", as.character(names))))
}

sf_area_fields <- function(features, strata) {
  rings_of <- function(polygon) {
    repeated("rings",
             lapply(polygon, function(ring) list(x = ring[, 1L], y = ring[, 2L])))
  }
  parts <- lapply(parts_by_feature(features, "POLYGON", TRUE), lapply, rings_of)
  c(feature_fields(parts, rownames(features)),
    if (!is.null(strata)) table_fields("attributes", features),
    list(system = system_fields(sf::st_crs(features))))
}

# Returns the message Matrix, with a row for each point and any marks.
point_fields <- function(value) {
  features <- as_sf(value)
  points <- parts_by_feature(features, "POINT", FALSE)
  axes <- if (grepl("Z", class(sf::st_geometry(features)[1L][[1L]])[1L])) 3L else 2L
  places <- lapply(unlist(points, recursive = FALSE), `[`, seq_len(axes))
  table <- as.data.frame(matrix(as.numeric(unlist(places)), ncol = axes,
                                byrow = TRUE))
  names(table) <- c("x", "y", "z")[seq_len(axes)]
  for (name in grep("^(marks?|sample)$", names(features), ignore.case = TRUE,
                    value = TRUE)) {
    table[[name]] <- rep(features[[name]], lengths(points))
  }
  c(table_fields("table", table), list(system = system_fields(sf::st_crs(features))))
}

is_vertices <- function(value) {
  is.matrix(value) || is.data.frame(value) ||
    (is.list(value) && !is.object(value) && all(c("x", "y") %in% names(value)))
}

# Returns the object as an owin, or NULL if the sampler must read it first.
spatstat_window <- function(value) {
  if (inherits(value, c("linnet", "psp", "lpp", "linim", "lppm", "lintess"))) {
    refuse("lines are not taken as a window, and this is ", class_of(value),
           "; for the area around them, give its Window()")
  }
  if (is.im(value) && value$type == "logical" && !all(value$v, na.rm = TRUE)) {
    refuse("a logical image could be the window where it is TRUE, or wherever ",
           "it has a value; give its solutionset() or its Window()")
  }
  if (is_features(value) || is_vertices(value) || is_tiles(value)) {
    return(NULL)
  }
  # as.owin() takes four numbers in their order, and ignores their names.
  sides <- c("xmin", "xmax", "ymin", "ymax")
  if (is.numeric(value) && setequal(names(value), sides)) value <- value[sides]
  tryCatch(as.owin(value), error = function(e) {
    refuse("a window must be an owin, polygons of sf or terra, or a table of x ",
           "and y; got ", class_of(value))
  })
}

# Whether it is a list of windows, or of the vertices of rings.
is_tiles <- function(value) {
  is.list(value) && (!is.object(value) || is.solist(value)) && length(value) > 0L &&
    (all(vapply(value, is.owin, NA)) || all(vapply(value, is_vertices, NA)))
}

# Returns the message Polygon, for any kind of window.
area_fields <- function(value, strata = NULL) {
  if (is_features(value)) {
    return(sf_area_fields(as_sf(value), strata))
  }
  if (is_vertices(value)) {
    return(table_fields("table",
                        if (is.matrix(value)) value else as.data.frame(value)))
  }
  if (is.tess(value)) value <- tiles(value)
  if (!is_tiles(value)) {
    window <- spatstat_window(value)
    return(c(polygon_fields(window), list(system = system_fields(crs_of(window)))))
  }
  if (is.owin(value[[1L]])) {
    return(c(feature_fields(lapply(value, parts_of_window), names(value)),
             planar = TRUE))
  }
  # spatstat's rings may also say whether they are holes, and their area.
  rings <- lapply(value, function(ring) {
    ring <- as.data.frame(ring)
    rbind(ring[setdiff(names(ring), c("hole", "area"))], NA)
  })
  table_fields("table", do.call(rbind, rings))
}
