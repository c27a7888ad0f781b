# Turns a network into the sampler's message Graph. A network is a graph of igraph,
# or a list of neighbours from spdep or sf.

is_network <- function(value) inherits(value, c("igraph", "nb", "sgbp"))

# Returns the vertices' names. R counts from 1, so vertices that have no names are
# named 1, 2 and so on.
vertex_names <- function(network) {
  if (inherits(network, "listw")) network <- network$neighbours
  is_igraph <- inherits(network, "igraph")
  names <- if (is_igraph) {
    igraph::vertex_attr(network, "name")
  } else {
    attr(network, "region.id")
  }
  if (is.null(names)) {
    names <- seq_len(if (is_igraph) igraph::vcount(network) else length(network))
  }
  if (is.numeric(names)) sprintf("%.15g", names) else as.character(names)
}

igraph_fields <- function(graph) {
  ends <- igraph::as_edgelist(graph, names = FALSE) - 1L
  attributes <- Filter(is.atomic, igraph::edge_attr(graph))
  c(list(u = ends[, 1L], v = ends[, 2L], vertices = igraph::vcount(graph),
         one_way = igraph::is_directed(graph),
         undirected = !igraph::is_directed(graph)),
    table_fields("attributes", attributes))
}

# Each unit lists its neighbours, as a row of an adjacency matrix does. One that
# has none lists 0.
neighbour_fields <- function(value) {
  lists <- if (inherits(value, "listw")) value$neighbours else value
  if (inherits(value, "sgbp") && attr(value, "ncol") != length(value)) {
    refuse("a graph must relate one set of features to itself")
  }
  lists <- lapply(unclass(lists), function(others) others[others > 0L])
  to <- unlist(lists)
  weights <- if (inherits(value, "listw")) {
    unlist(value$weights)
  } else {
    rep(1, length(to))
  }
  list(adjacency = list(
    rows = length(lists), columns = length(lists), column = to - 1L,
    row = rep(seq_along(lists), lengths(lists)) - 1L, values = weights
  ))
}

network_fields <- function(network, edge_weight) {
  is_igraph <- inherits(network, "igraph")
  c(if (is_igraph) igraph_fields(network) else neighbour_fields(network),
    list(names = vertex_names(network), numbers_are_names = TRUE,
         edge_weight = edge_weight))
}
