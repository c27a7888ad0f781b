\name{posterior_exact}
\alias{posterior_exact}
\title{The Posterior of a Point Process, by the Exchange Algorithm}
\description{
  Runs a Markov chain on a \code{ppm}'s coefficients. One exact sample at each
  proposal cancels the likelihood's unknown constant. The chain itself is not an exact
  sample: discard its start, and check its mixing.
}
\usage{
posterior_exact(fit, iterations, log_prior, ..., start = NULL, proposal = NULL,
                budget = NULL, seed = NULL)
}
\arguments{
  \item{fit}{A \code{ppm} or an \code{exact_fit}. Its likelihood is as for
    \code{\link{fit_exact}}.}
  \item{iterations}{How many steps.}
  \item{log_prior}{A function of the named coefficients. The prior is also cut off
    where they give no point process.}
  \item{\dots}{\code{dimyx} or \code{eps}.}
  \item{start}{The first coefficients, in place of the fit's.}
  \item{proposal}{The covariance of the normal steps. By default it follows the
    information at the start.}
  \item{budget, seed}{As for \code{\link{simulate_exact}}. The steps and their
    acceptance use R's own generator, and so follow \code{set.seed}.}
}
\details{
  A proposal that is beyond the sampler's reach is an error, since passing over it
  would cut the posterior off unseen. Narrow the prior so that it is ruled out.
}
\value{
  A matrix with a row for each step and the columns of \code{coef(fit)}. Its
  attribute \code{acceptance} is the share of steps that moved.
}
\examples{
if (requireNamespace("spatstat.model")) {
  fit <- spatstat.model::ppm(spatstat.data::cells, ~1, spatstat.model::Hardcore(0.04))
  summary(posterior_exact(fit, 200, function(theta) dnorm(theta, 4, log = TRUE)))
}
}
