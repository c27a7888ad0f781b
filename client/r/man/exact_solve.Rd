\name{exact_solve}
\alias{exact_solve}
\title{The Normalising Constant and Marginals of a Model on a Graph}
\description{
  Solves \code{"ising"}, \code{"potts"}, \code{"lattice-gas"} or
  \code{"factor-graph"} by elimination. For \code{"domino"} and
  \code{"linear-extension"}, Z is the number of samples there can be, and there are
  no marginals.
}
\usage{
exact_solve(model, ..., states = NULL, path_samples = NULL, budget = NULL,
            seed = NULL)
}
\arguments{
  \item{model, \dots, budget, seed}{As for \code{\link{exact_sample}}.}
  \item{states}{States whose log-probabilities are wanted, in the form of
    \code{exact_sample}'s result.}
  \item{path_samples}{If the graph is too wide to eliminate, estimate log Z from this
    many exact samples. Without it, such a graph is an error.}
}
\value{
  A list of \code{log_partition}, \code{marginals} with a row a site and a column a
  level, and \code{log_probabilities}. If \code{is_estimate}, there is a
  \code{standard_error} and there are no marginals.
}
\examples{
exp(exact_solve("lattice-gas", grid = c(3, 3), fugacity = 1)$log_partition)
}
