\name{exact_sample}
\alias{exact_sample}
\alias{exact_sample_each}
\alias{as.data.frame.exact_patterns}
\alias{st_as_sf.exact_patterns}
\alias{[.exact_patterns}
\title{Exact Samples of Any Model}
\description{
  Takes a model's name and flags as the command \code{readonce sample} does.
  \code{\link{set.seed}} has no effect until you call \code{\link{use_set_seed}}.
}
\usage{
exact_sample(model, n = 1, ..., project = FALSE, budget = NULL, seed = NULL,
             server = NULL, receipt = NULL)
exact_sample_each(model, each, ..., project = FALSE, budget = NULL, seed = NULL,
                  receipt = NULL)
}
\arguments{
  \item{model}{Such as \code{"potts"}, \code{"spanning-tree"} or
    \code{"markov"}. An unknown model or flag is an error that lists the known
    ones.}
  \item{n}{How many samples.}
  \item{each}{A data frame of the parameters that vary. Each row gets one sample, in
    order.}
  \item{\dots}{The model's flags, with underscores for dashes. With
    \code{statistics = TRUE} the result is a matrix of sufficient statistics.}
  \item{project}{Whether to sample in metres, on an equal-area projection around
    the window. The points come back in the window's own coordinates.}
  \item{budget}{How much work to allow before a model is refused as too hard. A
    unit is roughly a nanosecond, and the default is \code{1e10}.}
  \item{seed}{A whole number, or \code{TRUE} to follow \code{set.seed}.}
  \item{receipt}{A new file, from which \code{\link{exact_replay}} gives the same
    samples.}
  \item{server}{A daemon's address, to use its entropy. The command
    \code{readonce} must be on the \code{PATH}. The model is still checked, and
    its method tried out, in this process too.}
}
\details{
  Where the command takes a file, the argument here takes the data itself.
  Columns and entries are matched by name, and by position only if they have no
  names.
  \describe{
    \item{\code{weights}, \code{matrix}, \code{gammas}, \code{thresholds},
      \code{fields}, \code{counts}}{A matrix, a sparse matrix, a data frame or a
      vector. On a grid, also an array in its shape. \code{weights} and
      \code{matrix} may also be a network.}
    \item{\code{graph}}{A network, a data frame or a matrix of edges, or an
      adjacency matrix.}
    \item{\code{window}, \code{polygon}}{An \code{owin} or a \code{tess};
      polygons of \pkg{sf}, \pkg{terra} or \pkg{sp}; or a table of x, y and any
      id of the ring. Lines are refused.}
    \item{\code{given}}{A \code{ppp}, points of those packages, or a table of
      x, y and any \code{mark}.}
    \item{\code{intensity}}{An \code{im}; a raster of \pkg{terra}, \pkg{raster}
      or \pkg{stars}; a list of x, y and z, as for \code{image}; a data frame of
      x, y and a value; or a matrix with its top row first.}
    \item{\code{clamp}}{A named vector.}
    \item{\code{factors}}{A list of \code{list(variables, table)}, where the table
      is an array with a side for each variable; or a list of arrays whose
      \code{dimnames} are named for the variables.}
    \item{\code{uai}, \code{evidence}}{These alone take a file's name.}
    \item{A part of a \code{"hybrid"}}{A list of its flags, or a list of those.}
  }
  A network is an igraph, or an \code{nb} or a \code{listw} of \pkg{spdep}. Its
  vertices keep their names, and if they have none they are named 1, 2 and so
  on. \code{root} and \code{clamp} take those names. An igraph's weights are its
  attribute \code{weight}, unless \code{edge_weight} names another, or is
  \code{"none"}.

  In other inputs, vertices, states, colours and marks count from 0. In the
  result they always count from 0, even for a network. For a list of edges that
  counts from 1, give \code{numbering = 1}.

  Inputs in another reference system than the window's are converted, which
  needs \pkg{sf}. Inputs that name different units of length are refused.

  For \code{"hardcore"}, \code{per_feature = TRUE} puts \code{points} points in
  each feature or tile of the polygon. \code{strata} names a column, and puts
  that many in each group of features that share a value of it. In place of
  \code{points}, \code{counts} gives each feature or group its own number.
}
\value{
  For points in the plane, a \code{solist} of \code{ppp}, in the inputs' unit.
  \code{as.data.frame} and \code{sf::st_as_sf} make it one table, with the
  columns \code{sample} and any \code{mark}; an empty pattern keeps a row with
  no coordinates. For other points, a list of matrices. Otherwise a matrix or an
  array, whose first index is the sample.

  The attribute \code{source} names the source of the random bits. \code{crs}
  holds any reference system, and \code{value_names} any names of a chain's
  states.
}
\examples{
dim(exact_sample("potts", 5, grid = c(8, 8), colors = 3, beta = 0.7))
exact_sample("spanning-tree",
             graph = data.frame(from = c("a", "b", "c"), to = c("b", "c", "a")))
}
