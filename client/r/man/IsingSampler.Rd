\name{IsingSampler}
\alias{IsingSampler}
\title{Exact Samples of an Ising Network}
\description{
  Stands in for the function of the package \pkg{IsingSampler}. The law is
  proportional to
  \eqn{\exp(\beta(\sum_{i<j} J_{ij} s_i s_j + \sum h_i s_i - \sum \delta_i s_i^2))}{exp(beta (sum_{i<j} J s s' + sum h s - sum delta s^2))}.
  \code{\link{set.seed}} has no effect until you call \code{\link{use_set_seed}}.
}
\usage{
IsingSampler(n, graph, thresholds, beta = 1, nIter = 100,
             responses = c(0L, 1L), method = c("MH", "CFTP", "direct"),
             CFTPretry = 10, constrain, delta = 0, budget = NULL, seed = NULL)
}
\arguments{
  \item{n}{How many samples.}
  \item{graph}{The symmetric matrix \eqn{J}, dense or sparse, or an igraph.
    Its diagonal is ignored.}
  \item{thresholds}{\eqn{h}: one number for each node, or one for all. For an
    ordinal network, a matrix with a column for each response, whose entry stands in
    place of \eqn{h s}. If it and \code{graph}
    have names, they are matched by name.}
  \item{beta}{The inverse temperature.}
  \item{nIter, CFTPretry}{They have no effect: every sample is exact.}
  \item{responses}{The values that a node may take, which are the same for all
    nodes: from 2 to 2001 different numbers between \code{-1e6} and \code{1e6},
    whole or not.}
  \item{method}{It does not change how samples are drawn, only the class of the
    result.}
  \item{constrain}{A matrix with a column for each node, and a row for each
    sample or one row for all. \code{NA} leaves a node free, and a response
    holds the node at that value. If its columns have names, it needs only the
    nodes that are held.}
  \item{delta}{\eqn{\delta}{delta}, the cost of a squared response in the
    Blume-Capel model: one number for each node, or one for all.}
  \item{budget}{How much work to allow before a model is refused as too hard. A
    unit is roughly a nanosecond, and the default is \code{1e10}.}
  \item{seed}{A whole number, or \code{TRUE} to follow \code{set.seed}.}
}
\value{
  A matrix with a row for each sample and a column for each node. With
  \code{method = "direct"}, a data frame.
}
\examples{
items <- c("sad", "sleep", "worry")
graph <- matrix(0.5, 3, 3, dimnames = list(items, items))
colMeans(IsingSampler(1000, graph, c(worry = -1, sad = 0, sleep = 1)))
}
