# The function of the package IsingSampler, with its names.
# nolint start: object_name_linter.
IsingSampler <- function(n, graph, thresholds, beta = 1, nIter = 100,
                         responses = c(0L, 1L),
                         method = c("MH", "CFTP", "direct"), CFTPretry = 10,
                         constrain, delta = 0, budget = NULL, seed = NULL) {
  # nolint end
  check_count(n, "n")
  method <- match.arg(method)
  if (missing(graph)) graph <- diag(0, length(thresholds))
  nodes <- NCOL(graph)
  if (missing(thresholds)) thresholds <- 0
  if (length(thresholds) == 1L && nodes > 1L) {
    thresholds <- rep(unname(thresholds), nodes)
  }
  if (missing(constrain)) constrain <- NULL

  # With s = t / scale, the law of t has these parameters.
  scale <- scale_to_whole(responses)
  fields <- fields_of("ising", list(
    weights = graph, beta = beta / scale^2, delta = delta,
    thresholds = if (scale == 1) thresholds else thresholds * scale,
    responses = round(responses * scale)
  ))
  run <- new_run(n, seed, budget)
  result <- draw_constrained(fields, n, constraints(constrain, n, graph) * scale,
                             run)
  if (scale != 1) {
    result[] <- responses[match(result, round(responses * scale))]
  }
  if (is.null(colnames(result))) colnames(result) <- names(thresholds)
  if (method != "direct") {
    return(result)
  }
  if (is.null(colnames(result))) colnames(result) <- paste0("Var", seq_len(nodes))
  as.data.frame(result)
}

# The sampler's responses are whole numbers up to 1000.
scale_to_whole <- function(responses) {
  if (!is.numeric(responses) || length(responses) < 2L || anyNA(responses)) {
    refuse("responses must be at least two numbers")
  }
  for (scale in 1:1000) {
    if (all(abs(responses * scale - round(responses * scale)) < 1e-12)) {
      return(scale)
    }
  }
  refuse("responses must be whole numbers, or simple fractions such as 0.5")
}

# A row for each sample, or one for all. NA leaves a node free.
constraints <- function(constrain, n, graph) {
  if (is.null(constrain)) constrain <- matrix(NA, 1L, NCOL(graph))
  constrain <- if (is.null(dim(constrain))) t(constrain) else as.matrix(constrain)
  if (ncol(constrain) != NCOL(graph) || !nrow(constrain) %in% c(1, n)) {
    refuse("constrain must have a column for each of the ", NCOL(graph),
           " nodes, and a row for each of the ", n, " samples or one for all")
  }
  labels <- if (is.null(rownames(graph))) colnames(graph) else rownames(graph)
  if (setequal(colnames(constrain), labels) && !is.null(labels)) {
    constrain <- constrain[, labels, drop = FALSE]
  } else if (any(colnames(constrain) %in% labels)) {
    refuse("the columns of constrain are not named as the nodes are; name ",
           "them alike, or use unname()")
  }
  constrain
}

# One request for each different row of `held`.
draw_constrained <- function(fields, n, held, run) {
  rows <- if (nrow(held) == 1L || n == 0) {
    list(seq_len(n))
  } else {
    key <- do.call(paste, unname(as.data.frame(held)))
    split(seq_len(n), match(key, key))
  }
  result <- matrix(0L, n, ncol(held))
  for (these in rows) {
    values <- if (n > 0) zapsmall(held[min(these[1L], nrow(held)), ], 12L)
    nodes <- which(!is.na(values))
    clamps <- repeated("clamp", lapply(nodes, function(node) {
      list(node = node - 1L, value = values[[node]])
    }))
    drawn <- draw("ising", c(fields, clamps), length(these), run)
    result[these, ] <- t(drawn$samples)
  }
  if (length(drawn$header$names) > 0L) colnames(result) <- drawn$header$names
  result
}
