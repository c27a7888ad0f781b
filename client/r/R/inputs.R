# R's matrices and tables as the sampler's messages. These only copy, labels and
# all: what the labels mean is the sampler's to say.

# Several messages in one field.
repeated <- function(name, items) {
  stats::setNames(as.list(items), rep(name, length(items)))
}

is_text <- function(column) is.character(column) || is.factor(column)

sparse_fields <- function(value) {
  entries <- Matrix::mat2triplet(methods::as(value, "generalMatrix"))
  list(rows = nrow(value), columns = ncol(value), row = entries$i - 1L,
       column = entries$j - 1L, names = rownames(value),
       column_names = colnames(value),
       values = if (is.null(entries$x)) rep(1, length(entries$i)) else entries$x)
}

# A column of text is the marks, or else names the rows.
frame_fields <- function(frame) {
  text <- vapply(frame, is_text, NA)
  is_mark <- text & tolower(names(frame)) %in% c("mark", "marks")
  marks <- if (any(is_mark)) as.character(frame[[which(is_mark)[1L]]])
  frame[is_mark] <- lapply(frame[is_mark], function(x) rep(NA_real_, length(x)))
  cells <- data.matrix(frame[!text | is_mark])
  # Row names that are numbers are only what sorting left behind.
  if (is.integer(attr(frame, "row.names")) && any(text & !is_mark)) {
    rownames(cells) <- as.character(frame[[which(text & !is_mark)[1L]]])
  }
  c(matrix_fields(cells), list(marks = marks))
}

matrix_fields <- function(value) {
  if (is.ppp(value)) value <- as.data.frame(value)
  if (is.data.frame(value)) {
    return(frame_fields(value))
  }
  if (inherits(value, "sparseMatrix")) {
    return(sparse_fields(value))
  }
  value <- as.matrix(value)
  if (!is.numeric(value) && !is.logical(value)) {
    refuse("give a matrix of numbers; for a file, read it first")
  }
  list(rows = nrow(value), columns = ncol(value), values = as.numeric(t(value)),
       names = rownames(value), column_names = colnames(value))
}

graph_fields <- function(value) {
  is_labelled <- !is.null(rownames(value)) &&
    setequal(make.names(rownames(value)), make.names(colnames(value)))
  if (inherits(value, "sparseMatrix") || is_labelled) {
    return(list(adjacency = matrix_fields(value)))
  }
  if (!is.matrix(value) && !is.data.frame(value)) {
    refuse("graph must be a data frame of edges or an adjacency matrix; for ",
           "igraph's, use igraph::as_data_frame()")
  }
  table <- as.data.frame(value)
  repeated("columns", Map(function(name, column) {
    if (is_text(column)) {
      list(name = name, texts = as.character(column))
    } else {
      list(name = name, numbers = as.numeric(column))
    }
  }, names(table), table))
}

raster_fields <- function(value) {
  if (is.im(value)) image_fields(value) else list(cells = matrix_fields(value))
}

clamp_fields <- function(values) {
  if (is.null(names(values))) {
    refuse("clamp must be like c(sleep = 1, `5` = 0), with nodes named, or ",
           "counted from 0")
  }
  repeated("clamp", Map(function(node, value) {
    key <- if (grepl("^[0-9]+$", node)) "node" else "name"
    stats::setNames(list(node, value), c(key, "value"))
  }, names(values), values))
}

# A list of numbers carries no labels, so here they are put to use.
in_order <- function(name, values, flags) {
  tables <- flags[intersect(c("gammas", "weights", "graph"), names(flags))]
  if (is.null(names(values)) || length(tables) == 0L ||
        (length(values) == 1L && name == "beta")) {
    return(values)
  }
  labels <- colnames(tables[[1L]])
  if (setequal(rownames(tables[[1L]]), labels)) labels <- rownames(tables[[1L]])
  if (length(labels) != length(values) || !setequal(labels, names(values))) {
    refuse("the names of ", name, " are not those of the matrix ",
           names(tables)[1L], "; name them alike, or use unname()")
  }
  values[labels]
}

# The fields that one flag sets.
flag_fields <- function(model, name, flags) {
  value <- flags[[name]]
  type <- .Call(C_field_type, model, name)
  if (name == "window" && is.owin(value)) {
    return(window_fields(value))
  }
  if (name %in% c("beta", "delta", "shapes", "rates", "intensities")) {
    value <- in_order(name, value, flags)
  }
  if (type == "Clamp") {
    return(clamp_fields(value))
  }
  repeated(name, switch(
    type,
    Matrix = list(matrix_fields(value)),
    Graph = list(graph_fields(value)),
    Polygon = list(polygon_fields(value)),
    Raster = lapply(if (name == "intensity") list(value) else value,
                    raster_fields),
    if (nzchar(type)) parts_of(name, value) else list(value)
  ))
}

# Of a hybrid: a list of flags, or a list of those.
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
  fields <- lapply(names(flags), flag_fields, model = model, flags = flags)
  unlist(fields, recursive = FALSE)
}
