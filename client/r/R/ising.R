# Defines IsingSampler(), an exact stand-in for the function in the package of that
# name. It keeps that function's names for its arguments.
# nolint start: object_name_linter.
IsingSampler <- function(n, graph, thresholds, beta = 1, nIter = 100,
                         responses = c(0L, 1L),
                         method = c("MH", "CFTP", "direct"), CFTPretry = 10,
                         constrain, delta = 0, budget = NULL, seed = NULL) {
  # nolint end
  check_count(n, "n")
  method <- match.arg(method)
  if (missing(graph)) graph <- diag(0, length(thresholds))
  graph <- without_diagonal(if (inherits(graph, "dist")) as.matrix(graph) else graph)
  own <- if (is_network(graph)) vertex_names(graph)
  nodes <- if (is.null(own)) NCOL(graph) else length(own)
  if (missing(thresholds)) thresholds <- 0
  thresholds <- finite_thresholds(thresholds, nodes, responses)
  labels <- Find(length,
                 list(own, rownames(graph), colnames(graph), names(thresholds)))
  held <- constraints(if (!missing(constrain)) constrain, n, nodes, labels)

  # The sampler's responses are whole numbers from -1000 to 1000. Any others are
  # numbered from 0, and their values are sent as the scores.
  scores <- checked_responses(responses)
  is_whole <- all(scores %in% -1000:1000)
  codes <- if (is_whole) scores else seq_along(scores) - 1L
  fields <- fields_of("ising", list(
    weights = graph, beta = beta, delta = delta, thresholds = thresholds,
    responses = codes, scores = if (!is_whole) scores
  ))
  if (is.character(held) ||
        !all(is.na(held) | signif(held, 12L) %in% signif(scores, 12L))) {
    refuse("each value of constrain must be NA or one of the responses, ",
           toString(scores))
  }
  held[] <- codes[match(signif(held, 12L), signif(scores, 12L))]
  result <- in_own_words(draw_constrained(fields, n, held, new_run(n, seed, budget)),
                         c(weights = "graph", clamp = "constrain",
                           scores = "responses"))
  if (!is_whole) result[] <- scores[result + 1L]
  if (is.null(colnames(result))) colnames(result) <- labels
  if (method != "direct") {
    return(result)
  }
  if (is.null(colnames(result))) colnames(result) <- paste0("Var", seq_len(nodes))
  as.data.frame(result)
}

checked_responses <- function(responses) {
  if (!is.numeric(responses) || length(responses) < 2L ||
        !all(is.finite(responses)) || anyDuplicated(responses)) {
    refuse("responses must be at least two different numbers")
  }
  sort(as.numeric(responses))
}

without_diagonal <- function(graph) {
  if (is.matrix(graph) && identical(rownames(graph), colnames(graph))) {
    diag(graph) <- 0
  }
  graph
}

# IsingFit gives an item that never varies an infinite threshold. This puts a
# million in its place, at which the other responses have a chance that no double
# can tell from 0.
finite_thresholds <- function(thresholds, nodes, responses) {
  if (is.data.frame(thresholds)) {
    is_by_response <- setequal(names(thresholds), responses) ||
      identical(names(thresholds), paste0("V", seq_along(responses)))
    if (!is_by_response) {
      return(thresholds)
    }
    thresholds <- as.matrix(thresholds)
  }
  if (is.list(thresholds) && all(lengths(thresholds) == length(responses))) {
    thresholds <- do.call(rbind, thresholds)
  }
  if (is.matrix(thresholds) && all(dim(thresholds) == c(nodes, length(responses)))) {
    # The columns follow the responses, which the sampler takes in rising order.
    is_headed <- setequal(colnames(thresholds), responses)
    if (is_headed) responses <- as.numeric(colnames(thresholds))
    thresholds <- thresholds[, order(responses), drop = FALSE]
    colnames(thresholds) <- NULL
  } else if (sum(dim(thresholds) > 1L) > 1L || any(lengths(thresholds) > 1L)) {
    refuse("thresholds must have one number for each of the ", nodes, " nodes, or ",
           "a row for each with a column for each of the ", length(responses),
           " responses")
  }
  thresholds <- unlist(thresholds)
  if (length(thresholds) == 1L && is.null(names(thresholds))) {
    thresholds <- rep(thresholds, nodes)
  }
  infinite <- is.infinite(thresholds)
  if (any(infinite)) thresholds[infinite] <- sign(thresholds[infinite]) * 1e6
  thresholds
}

# Returns `constrain` as a matrix with a column for each node, and a row for each
# sample or one for all. NA leaves a node free.
constraints <- function(constrain, n, nodes, labels) {
  if (is.null(constrain)) constrain <- matrix(NA, 1L, nodes)
  constrain <- if (is.null(dim(constrain))) t(constrain) else as.matrix(constrain)
  named <- colnames(constrain)
  if (!is.null(labels) && !is.null(named) &&
        !identical(named, paste0("V", seq_len(nodes)))) {
    if (anyDuplicated(named) || !all(named %in% labels)) {
      refuse("constrain must name each of its nodes once, among ",
             toString(labels, 60), "; or use unname()")
    }
    constrain <- constrain[, match(labels, named), drop = FALSE]
  }
  if (ncol(constrain) != nodes || !nrow(constrain) %in% c(1, n)) {
    refuse("constrain must have a column for each of the ", nodes,
           " nodes, and a row for each of the ", n, " samples or one for all")
  }
  constrain
}

# Draws the samples, with one request for each different row of `held`.
draw_constrained <- function(fields, n, held, run) {
  rows <- if (nrow(held) == 1L || n == 0) {
    list(seq_len(n))
  } else {
    key <- do.call(paste, unname(as.data.frame(held)))
    split(seq_len(n), match(key, key))
  }
  result <- matrix(0L, n, ncol(held))
  for (these in rows) {
    values <- if (n > 0) held[min(these[1L], nrow(held)), ]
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
