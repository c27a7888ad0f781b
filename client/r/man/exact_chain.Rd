\name{exact_chain}
\alias{exact_chain}
\title{Exact Samples from Your Own Markov Chain}
\description{
  Draws independent states from the chain's stationary law, by read-once coupling
  from the past.
}
\usage{
exact_chain(step, n = 1, bounds = NULL, states = NULL, uniforms = 1, order = NULL,
            budget = NULL, seed = NULL)
}
\arguments{
  \item{step}{\code{step(state, u)} returns the next state. All its randomness must
    come from \code{u}.}
  \item{n, budget, seed}{As for \code{\link{exact_sample}}.}
  \item{bounds}{The least and the greatest state of a monotone chain: one in which
    the same \code{u} keeps any two states in order. Put them in a list unless they
    are single numbers.}
  \item{states}{In place of \code{bounds}, a vector or a list of all the states, for
    any chain.}
  \item{uniforms}{The length of \code{u}, whose numbers are uniform between 0 and 1.}
  \item{order}{\code{order(a, b)} says whether \code{a} is at most \code{b}. The
    default is \code{<=} for every element.}
}
\details{
  A chain that is seen not to be monotone is an error, but the check cannot prove that
  one is. A chain whose states never come together ends with an error once the budget
  is spent. An error in \code{step} is raised as it is.
}
\value{
  A vector if \code{bounds} or \code{states} is one, and otherwise a list.
}
\examples{
walk <- function(state, u) if (u < 0.4) min(state + 1, 9) else max(state - 1, 0)
table(exact_chain(walk, 200, bounds = c(0, 9)))
}
