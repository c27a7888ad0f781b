# Turns R's vectors, matrices and tables into the sampler's messages; fields_of()
# is the way in. These functions only copy, with all labels and shapes. What those
# mean is for the sampler to say, by the rules that it has for files too.

# Gives every item the same name, which is how a field gets several messages.
repeated <- function(name, items) {
  stats::setNames(as.list(items), rep(name, length(items)))
}

class_of <- function(value) paste("an object of class", class(value)[1L])

column_fields <- function(name, column) {
  if (!is.null(dim(column)) && NCOL(column) > 1L) {
    refuse("the column ", name, " is itself a table; give it plain columns")
  }
  # Whole numbers beyond 2^53 go as text, since a double cannot tell them apart.
  is_long <- inherits(column, "integer64") && any(abs(column) > 2^53, na.rm = TRUE)
  if ((is.numeric(column) && !is_long) || is.logical(column)) {
    return(list(name = name, numbers = as.numeric(column)))
  }
  list(name = name, texts = as.character(column))
}

# Returns a message Column in the field `name` for each column of the table.
table_fields <- function(name, table) {
  if (inherits(table, "sf")) table <- sf::st_drop_geometry(table)
  if (is.matrix(table)) table <- as.data.frame(table)
  repeated(name, Map(column_fields, names(table), table))
}

sparse_fields <- function(value) {
  entries <- Matrix::mat2triplet(methods::as(value, "generalMatrix"))
  list(rows = nrow(value), columns = ncol(value), row = entries$i - 1L,
       column = entries$j - 1L, names = rownames(value),
       column_names = colnames(value),
       values = if (is.null(entries$x)) rep(1, length(entries$i)) else entries$x)
}

# R's arrays are column-major, and the sampler's row-major.
array_fields <- function(value) {
  if (!is.numeric(value) && !is.logical(value)) {
    if (is.character(value)) {
      refuse("give numbers, not text; for a file, read it first")
    }
    refuse("give a matrix of numbers, not ", class_of(value))
  }
  sides <- dim(value)
  last <- length(sides)
  c(list(rows = prod(sides[-last]), columns = sides[last],
         values = as.numeric(aperm(unclass(value)))),
    if (last > 2L) {
      list(shape = sides)
    } else {
      list(names = rownames(value), column_names = colnames(value))
    })
}

matrix_fields <- function(value, edge_weight = NULL) {
  if (is_network(value)) {
    return(list(network = network_fields(value, edge_weight)))
  }
  if (is_features(value)) {
    return(point_fields(value))
  }
  if (inherits(value, c("ppp", "ppx"))) {
    return(c(table_fields("table", as.data.frame(value)),
             list(system = system_fields(crs_of(value)))))
  }
  if (is.list(value) && !is.object(value) && is.null(dim(value))) {
    if (length(unique(lengths(value))) > 1L) {
      refuse("a list's columns must be of one length")
    }
    is_row <- all(lengths(value) == 1L) && !all(c("x", "y") %in% names(value))
    value <- if (is_row) unlist(value) else as.data.frame(value, check.names = FALSE)
  }
  if (is.data.frame(value)) {
    has_names <- .row_names_info(value) > 0L
    return(c(table_fields("table", value),
             list(names = if (has_names) rownames(value))))
  }
  heading <- names(dimnames(value))[1L]
  if (isTRUE(tolower(heading) %in% c("to", "target", "destination"))) {
    warning("a matrix's rows are headed ", heading, ", but an entry is taken to ",
            "lead from its row to its column; transpose it if not", call. = FALSE)
  }
  if (inherits(value, "sparseMatrix")) {
    return(sparse_fields(value))
  }
  if (is.im(value)) {
    refuse("only an intensity may be an image; for a grid, give a matrix with ",
           "its top row first")
  }
  if (is.atomic(value) && !is.factor(value) && length(dim(value)) < 3L ||
        inherits(value, "Matrix")) {
    if (inherits(value, "integer64")) value <- as.numeric(value)
    value <- as.matrix(value)
  }
  array_fields(value)
}

# Whether a table is an adjacency matrix rather than a list of edges, to judge by
# its class, its shape and the names of its rows.
is_adjacency <- function(value) {
  rows <- rownames(value)
  inherits(value, c("Matrix", "dist")) ||
    (!is.null(rows) && setequal(make.names(rows), make.names(colnames(value)))) ||
    (NROW(value) == NCOL(value) && NROW(value) > 3L && any(grepl("[^0-9]", rows)) &&
       is.numeric(as.matrix(value)))
}

graph_fields <- function(value, edge_weight) {
  if (is_network(value)) {
    return(network_fields(value, edge_weight))
  }
  if (!is.matrix(value) && !is.data.frame(value) &&
        !inherits(value, c("Matrix", "dist"))) {
    refuse("graph must be a table of edges, an adjacency matrix, an igraph, or ",
           "spdep's nb or listw; got ", class_of(value))
  }
  if (is_adjacency(value)) {
    return(list(adjacency = matrix_fields(value)))
  }
  table_fields("columns", value)
}

clamp_fields <- function(values) {
  if (is.null(names(values)) || !all(nzchar(names(values)))) {
    refuse("clamp must be like c(sleep = 1, `5` = 0), with nodes named, or ",
           "counted from 0")
  }
  repeated("clamp", Map(function(node, value) {
    key <- if (grepl("^[0-9]+$", node)) "node" else "name"
    stats::setNames(list(node, value), c(key, "value"))
  }, names(values), values))
}

has_field <- function(model, name) {
  !is.null(tryCatch(.Call(C_field_type, model, name),
                    readonce_error = function(e) NULL))
}

# Returns the field for a flag that takes a number, a text or a list of numbers.
# Numbers that have labels or a shape go to its field NAME_table, if it has one.
plain_fields <- function(model, name, value) {
  if (inherits(value, "igraph.vs")) value <- igraph::as_ids(value)
  if (!is.atomic(value) || is.factor(value) ||
        inherits(value, c("Date", "difftime"))) {
    refuse(name, " must be plain numbers or text; got ", class_of(value))
  }
  table <- paste0(name, "_table")
  if (has_field(model, table)) {
    return(repeated(table, list(matrix_fields(value))))
  }
  if (sum(dim(value) > 1L) > 1L) {
    refuse(name, " takes a vector; got the shape (", toString(dim(value)), ")")
  }
  axes <- c("x", "y", "z")[seq_along(value)]
  if (name %in% c("window", "origin") && setequal(names(value), axes)) {
    value <- value[axes]
  } else if (length(value) > 1L && !is.null(names(value))) {
    warning("the names of ", name, " are not used, and its numbers are taken ",
            "in their order; use unname()", call. = FALSE)
  }
  repeated(name, list(if (is.character(value)) value else as.numeric(value)))
}

# Returns the fields that one flag sets, by the type that the library gives it.
flag_fields <- function(model, name, flags) {
  value <- flags[[name]]
  type <- .Call(C_field_type, model, name)
  if (name == "window" && is.owin(value)) {
    return(window_fields(value))
  }
  if (name == "edge_columns") value <- paste(value, collapse = ",")
  if (!nzchar(type) && is.atomic(value) && is.null(attributes(value))) {
    return(repeated(name, list(value)))
  }
  switch(
    if (nzchar(type)) type else "plain",
    plain = plain_fields(model, name, value),
    Clamp = clamp_fields(value),
    Factor = factor_fields(value),
    TextFile = text_file_fields(name, value),
    Matrix = repeated(name, list(matrix_fields(value, flags[["edge_weight"]]))),
    Graph = repeated(name, list(graph_fields(value, flags[["edge_weight"]]))),
    Polygon = repeated(name, list(area_fields(value, flags[["strata"]]))),
    Raster = repeated(name, if (name == "intensity") {
      list(raster_fields(value))
    } else {
      rasters_by_type(value)
    }),
    repeated(name, parts_of(name, value))
  )
}

# Returns the messages for a hybrid's parts of one model. `value` is a list of
# flags, or a list of such lists.
parts_of <- function(model, value) {
  parts <- if (is.null(names(value))) value else list(value)
  lapply(parts, function(flags) fields_of(model, as.list(flags)))
}

fields_of <- function(model, flags) {
  flags <- flags[!vapply(flags, is.null, NA)]
  if (length(flags) > 0L &&
        (is.null(names(flags)) || anyDuplicated(c("", names(flags))))) {
    refuse("give each parameter once, with its name")
  }
  fields <- lapply(names(flags), function(name) {
    # edge_weight goes into the message of whichever flag holds the network.
    is_taken <- name == "edge_weight" && any(vapply(flags, is_network, NA))
    if (!is_taken) flag_fields(model, name, flags)
  })
  unlist(fields, recursive = FALSE)
}
