\name{prepare_exact}
\alias{prepare_exact}
\title{Prepare a Fitted Model for Many Calls}
\description{
  Does once what \code{\link{simulate_exact}} does before its first sample.
}
\usage{
prepare_exact(model, ..., budget = NULL, seed = NULL)
}
\arguments{
  \item{model, \dots, budget}{As for \code{\link{simulate_exact}}.}
  \item{seed}{One seed for all the calls, each of which gets other samples.}
}
\details{
  Statistics are quickest for a model with no trend, with \code{expand = FALSE} and
  \code{correction = "none"}. No pattern is then made in R at all.
}
\value{
  A function of \code{nsim = 1}, \code{new.coef = NULL} and
  \code{statistics = FALSE}, which returns what \code{simulate_exact} would.
}
\examples{
if (requireNamespace("spatstat.model")) {
  fit <- spatstat.model::ppm(spatstat.data::cells, ~1, spatstat.model::Strauss(0.07),
                             correction = "none")
  draw <- prepare_exact(fit, expand = FALSE)
  draw(3, new.coef = c(4, -1), statistics = TRUE)
}
}
