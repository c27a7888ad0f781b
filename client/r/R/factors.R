# Turns a factor graph's tables, and the files that the sampler parses, into fields.

# Evidence may also be a named vector, as for `clamp`.
text_file_fields <- function(name, path) {
  if (name == "evidence" && !is.character(path)) {
    return(clamp_fields(path))
  }
  if (!is.character(path) || length(path) != 1L || !file.exists(path)) {
    refuse(name, " must be the name of a file that exists")
  }
  lines <- iconv(readLines(path, warn = FALSE), "UTF-8", "UTF-8", sub = "?")
  repeated(name, list(list(text = paste(lines, collapse = "\n"))))
}

# Each factor is a list of its variables and its table, or else a table whose
# dimensions are named for its variables.
factor_fields <- function(factors) {
  levels <- new.env(parent = emptyenv())
  repeated("factors", lapply(factors, function(factor) {
    if (is.array(factor)) factor <- list(names(dimnames(factor)), factor)
    if (!is.list(factor) || length(factor) != 2L || length(factor[[1L]]) == 0L ||
          !(is.numeric(factor[[2L]]) || is.logical(factor[[2L]]))) {
      refuse("factors must be a list of list(variables, table), or of arrays ",
             "whose dimensions have names")
    }
    variables <- factor[[1L]]
    # A vector could be in R's order or the sampler's, so it suits one variable only.
    table <- aligned(as.array(factor[[2L]]), as.character(variables), levels)
    c(if (is.numeric(variables)) {
      list(variables = variables)
    } else {
      list(names = as.character(variables))
    }, list(shape = dim(table), table = as.numeric(aperm(unclass(table)))))
  }))
}

# Orders a table's labelled levels as the first table for each variable did.
aligned <- function(table, variables, levels) {
  if (length(dimnames(table)) != length(variables)) {
    return(table)
  }
  places <- Map(function(variable, own) {
    if (is.null(own)) {
      return(TRUE)
    }
    if (is.null(levels[[variable]])) levels[[variable]] <- own
    if (anyDuplicated(own) || !setequal(own, levels[[variable]])) {
      refuse("the levels of ", variable, " are ", toString(levels[[variable]], 60L),
             " in one table and ", toString(own, 60L), " in another")
    }
    match(levels[[variable]], own)
  }, variables, dimnames(table))
  do.call(`[`, c(list(unclass(table)), unname(places), drop = FALSE))
}
