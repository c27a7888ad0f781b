\name{exact_sample}
\alias{exact_sample}
\title{Exact Samples of Any Model}
\description{
  Takes a model's name and flags as the command \code{readonce sample} does.
  \code{\link{set.seed}} has no effect until you call \code{\link{use_set_seed}}.
}
\usage{
exact_sample(model, n = 1, ..., budget = NULL, seed = NULL, server = NULL)
}
\arguments{
  \item{model}{Such as \code{"potts"}, \code{"spanning-tree"} or
    \code{"markov"}. An unknown model or flag is an error that lists the known
    ones.}
  \item{n}{How many samples.}
  \item{\dots}{The model's flags, with underscores for dashes.}
  \item{budget}{The work that one sample may take, in about nanoseconds.}
  \item{seed}{A whole number, or \code{TRUE} to follow \code{set.seed}.}
  \item{server}{A daemon's address, to use its entropy. It needs the command
    \code{readonce}, and the model is still planned here too.}
}
\details{
  In place of a file, a flag takes the data:
  \describe{
    \item{\code{weights}, \code{matrix}, \code{gammas}, \code{thresholds},
      \code{fields}, \code{given}}{A matrix, a sparse matrix, a data frame or a
      vector. Names are matched. \code{given} may be a \code{ppp}.}
    \item{\code{graph}}{A data frame or a matrix of edges, or an adjacency
      matrix.}
    \item{\code{window}, \code{polygon}}{An \code{owin}. \code{polygon} may be
      columns of x and y.}
    \item{\code{intensity}}{An \code{im}, a matrix with its top row first, or a
      data frame of x, y and a value.}
    \item{\code{clamp}}{A named vector.}
    \item{A part of a \code{"hybrid"}}{A list of its flags, or a list of those.}
  }
  Vertices, states, colours and marks count from 0, in the result too. For a
  list of edges that counts from 1, give \code{numbering = 1}.
}
\value{
  For points in the plane, a \code{solist} of \code{ppp}. For other points, a
  list of matrices. Otherwise a matrix or an array, whose first index is the
  sample. The attribute \code{source} names the entropy, and
  \code{value_names} any names of a chain's states.
}
\examples{
dim(exact_sample("potts", 5, grid = c(8, 8), colors = 3, beta = 0.7))
exact_sample("spanning-tree",
             graph = data.frame(from = c("a", "b", "c"), to = c("b", "c", "a")))
}
