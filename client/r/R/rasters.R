# Turns an intensity into the sampler's message Raster. It may be a matrix, a table,
# or an object of spatstat, terra, raster or stars.

# spatstat's image has its bottom row first, and a Raster its top row.
image_fields <- function(image) {
  if (!image$type %in% c("real", "integer", "logical")) {
    refuse("an intensity must be an image of numbers")
  }
  cells <- unname(image$v)[rev(seq_len(image$dim[1L])), , drop = FALSE]
  x <- range(image$xcol) + c(-0.5, 0.5) * image$xstep
  y <- range(image$yrow) + c(-0.5, 0.5) * image$ystep
  list(cells = array_fields(cells),
       extent = list(left = x[1L], right = x[2L], bottom = y[1L], top = y[2L]))
}

terra_fields <- function(value) {
  need_package("terra", class_of(value))
  if (!inherits(value, "SpatRaster")) value <- terra::rast(value)
  if (terra::nlyr(value) != 1L) {
    refuse("the intensity has ", terra::nlyr(value),
           " layers; give one, as in x[[1]]")
  }
  if (terra::is.factor(value)) {
    refuse("the intensity holds classes; give each its factor with terra::subst()")
  }
  sides <- as.vector(terra::ext(value))
  list(cells = array_fields(unname(terra::as.matrix(value, wide = TRUE))),
       extent = stats::setNames(as.list(sides), c("left", "right", "bottom", "top")),
       system = system_fields(terra::crs(value)))
}

# A stars object is sent as a table of x, y and the value.
stars_fields <- function(value) {
  need_package("stars", class_of(value))
  value <- stars::st_as_stars(value)
  axes <- attr(stars::st_dimensions(value), "raster")$dimensions
  if (anyNA(axes) || length(value) != 1L ||
        prod(dim(value)[axes]) != prod(dim(value))) {
    refuse("a stars object must be one band of one attribute, on a grid")
  }
  table <- as.data.frame(value)[c(axes, names(value))]
  if (is.factor(table[[3L]])) {
    refuse("the intensity holds classes; give each its factor")
  }
  list(cells = table_fields("table", stats::setNames(table, c("x", "y", "value"))),
       system = system_fields(sf::st_crs(value)))
}

# Turns a list of x, y and z into a matrix whose labels are the cells' centres. As
# for image() and kde2d(), z has a row for each x, and x and y are the cells'
# centres or their edges.
with_coordinates <- function(value) {
  centres <- function(at, count) {
    if (length(at) == count + 1L) at <- (at[-1L] + at[-length(at)]) / 2
    if (length(at) != count) {
      refuse("z must have a row for each x and a column for each y; got the shape (",
             toString(dim(value$z)), ") for (",
             toString(lengths(value[c("x", "y")])), ")")
    }
    sprintf("%.17g", at)
  }
  array(value$z, dim(value$z),
        list(x = centres(value$x, nrow(value$z)),
             y = centres(value$y, ncol(value$z))))
}

# Returns the message Raster, for any kind of intensity.
raster_fields <- function(value) {
  if (inherits(value, "linim")) {
    refuse("an image on lines is not taken as an intensity")
  }
  if (is.im(value)) {
    return(image_fields(value))
  }
  if (inherits(value,
               c("SpatRaster", "BasicRaster", "SpatialGrid", "SpatialPixels"))) {
    return(terra_fields(value))
  }
  if (inherits(value, "stars")) {
    return(stars_fields(value))
  }
  if (is.function(value) || is.owin(value) || is_features(value)) {
    refuse("an intensity must be a grid, such as as.im() makes; got ",
           class_of(value))
  }
  if (is.list(value) && !is.data.frame(value) && is.matrix(value[["z"]])) {
    value <- with_coordinates(value)
  }
  if (inherits(value, "Matrix")) value <- as.matrix(value)
  axes <- names(dimnames(value))
  if (is.matrix(value) && is.null(colnames(value)) &&
        !identical(value, value[rev(seq_len(nrow(value))), , drop = FALSE])) {
    warning("a matrix is taken with its top row first, but as.matrix() of an ",
            "image has its bottom row first; give the im itself", call. = FALSE)
  }
  list(cells = matrix_fields(value), axes = if (is.null(axes)) c("", "") else axes)
}

# Returns a Raster for each type, from a list of grids or from the layers of a
# SpatRaster. Their names are taken as the types' names.
rasters_by_type <- function(value) {
  names <- names(value)
  if (inherits(value, "SpatRaster")) value <- terra::as.list(value)
  if (!is.list(value) || is.im(value) || is.data.frame(value)) {
    refuse("intensities must be a list with a grid for each type")
  }
  lapply(seq_along(value), function(i) c(raster_fields(value[[i]]), name = names[i]))
}
