\name{fit_exact}
\alias{fit_exact}
\alias{summary.exact_fit}
\alias{anova.exact_fit}
\alias{print.exact_fit}
\alias{vcov.exact_fit}
\title{Maximum Likelihood from Exact Samples}
\description{
  Refits a \code{ppm} by maximum likelihood, in place of pseudolikelihood, and
  tests nested fits by their likelihood ratio.
}
\usage{
fit_exact(fit, ..., precision = 0.03, budget = NULL, seed = NULL)
\method{anova}{exact_fit}(object, ..., test = "Chisq", budget = NULL, seed = NULL)
}
\arguments{
  \item{fit}{A \code{ppm} that \code{\link{simulate_exact}} takes, but not a
    hierarchical one.}
  \item{\dots}{For \code{fit_exact}, \code{dimyx} or \code{eps}. For \code{anova},
    a smaller fit, by \code{ppm} or \code{fit_exact}. With none, it tests the
    interaction.}
  \item{test}{As in \code{anova.ppm}. The only test is the likelihood ratio's.}
  \item{precision}{The most that an estimate's Monte Carlo error may be, as a share
    of its standard error. It takes about \code{1 / precision^2} samples.}
  \item{budget, seed}{As for \code{\link{simulate_exact}}.}
  \item{object}{A result of \code{fit_exact}.}
}
\details{
  The fit's edge correction decides the likelihood. With \code{"border"} it is that
  of the inner points, given those within \code{rbord} of the edge. With
  \code{"periodic"} the window is a torus, and with \code{"none"} it has a free
  boundary. Other corrections are refused. Points in a border put most clustered
  \code{Geyer} models beyond reach, so fit those with one of the other two.

  A trend is constant on the pixels that \code{\link{simulate_exact}} describes, and
  the data's covariates are taken on those pixels too.

  An estimate that does not exist is an error of class \code{readonce_no_estimate},
  and one that cannot be sampled is of class \code{readonce_beyond_reach}. One on the
  boundary of the valid coefficients gives a warning, and has no standard error.

  \code{anova} fits the larger model again with the other coefficients at 0. So both
  hypotheses have its edge correction and any hard core. Where 0 is a boundary, as
  for \code{Strauss}, the p-value is conservative.
}
\value{
  An \code{exact_fit}, which \code{coef}, \code{vcov}, \code{confint}, \code{anova}
  and \code{\link{simulate_exact}} take. It has the elements
  \code{monte_carlo_error}, \code{boundary}, and \code{fit}, which is the \code{ppm}
  with the new coefficients.
}
\examples{
if (requireNamespace("spatstat.model")) {
  fit <- spatstat.model::ppm(spatstat.data::swedishpines, ~1,
                             spatstat.model::Strauss(7))
  fit_exact(fit, precision = 0.1)
}
}
