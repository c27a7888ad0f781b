\name{simulate_exact}
\alias{simulate_exact}
\title{Exact Samples of a Fitted Model}
\description{
  Draws from the law that \code{simulate.ppm} and \code{rmh} approximate. If no
  exact sample is within reach it stops, and says what would work.
  \code{\link{set.seed}} has no effect until you call \code{\link{use_set_seed}}.
}
\usage{
simulate_exact(model, nsim = 1, ..., expand = NULL, periodic = NULL,
               budget = NULL, seed = NULL, w = window, window = NULL,
               points = NULL, x.cond = NULL, start = NULL, control = NULL,
               new.coef = NULL, server = NULL, newdata = NULL, dimyx = NULL,
               eps = NULL, project = TRUE)
}
\arguments{
  \item{model}{A \code{ppm} or an \code{rmhmodel}.}
  \item{nsim}{How many patterns.}
  \item{\dots}{Arguments of \code{\link[spatstat.random]{rmhcontrol}}.
    \code{p = 1} fixes the count, and \code{fixall} that of each type. Those
    that only steer a chain, such as \code{nrep}, have no effect.}
  \item{expand}{\code{FALSE} samples the window itself, with a free boundary.
    By default a stationary model is sampled on a window that is wider by twice
    its reach, and clipped. Or anything that
    \code{\link[spatstat.random]{rmhexpand}} takes.}
  \item{periodic}{Whether to join opposite sides. By default, only those of a
    rectangle that was expanded.}
  \item{budget}{The work that one sample may take, in about nanoseconds. The
    default is \code{1e10}.}
  \item{seed}{A whole number, or \code{TRUE} to follow \code{set.seed}.}
  \item{w, window}{Another window, which may be projected polygons of \pkg{sf}.}
  \item{points}{Exactly this many points, or this many of each type, besides
    those of \code{x.cond}.}
  \item{x.cond}{A data frame of points that every pattern has. Or a \code{ppp},
    which is then all that a pattern has in that window.}
  \item{start, control}{As for \code{rmh}. Only what changes the law is used:
    an \code{rmhmodel} takes its types from \code{x.start}, \code{n.start} or
    \code{ptypes}.}
  \item{new.coef}{Coefficients in place of the fitted ones. It is an error if they
    give no valid process.}
  \item{newdata}{A named list of covariates in place of the fit's.}
  \item{dimyx, eps}{How finely a smooth trend is evaluated: the rows and columns
    of pixels over the window, or a pixel's side.}
  \item{project}{Whether a fit that is no valid process is first made one, with
    a warning. If not, it is an error.}
  \item{server}{A daemon's address, to use its entropy. It needs the command
    \code{readonce}.}
}
\details{
  The interactions are Poisson, \code{Hardcore}, \code{Strauss},
  \code{StraussHard}, \code{DiggleGratton}, \code{DiggleGatesStibbard},
  \code{Penttinen}, \code{PairPiece}, \code{Fiksel}, \code{Softcore},
  \code{Geyer}, \code{BadGey}, \code{AreaInter}, \code{MultiHard},
  \code{MultiStrauss}, \code{MultiStraussHard} and any \code{Hybrid} of those.
  Pairs may only repel, though \code{Geyer} and \code{AreaInter} may attract.
  The areas of \code{AreaInter} are exact, where \code{rmh} counts on a grid.

  A trend whose covariates are images or masks is constant on their pixels, and
  is taken there exactly, where \code{simulate.ppm} resamples it. Covariates
  that share no grid are taken on finer pixels, with a warning.

  A trend that has x, y, a function or a polygon among its terms is evaluated at
  the centres of pixels, and the samples are exact for that step function. There
  are at least 128 by 128 of them over the window, or as many as \code{dimyx},
  \code{eps} or \code{spatstat.options("npixel")} says. A pixel that the
  window's edge cuts takes its neighbour's value if it has none. So does a
  covariate's pixel within the window, as in the fit, with a warning.

  An \code{rmhmodel}'s trend may also be a function. It is bounded from its
  values on a grid of at least 65 by 65 places, and samples are then rejected by
  its true values. The result is exact if that bound holds, as it does unless a
  peak hides between those places. A point that is found above the bound is an
  error, and so is a function that is 0 or \code{NA} over some area. The trend
  multiplies beta, though \code{rmh} leaves beta out of a Poisson model.
}
\value{
  A \code{solist} of \code{nsim} patterns, which \code{envelope} takes as
  \code{simulate}. It converts as that of \code{\link{exact_sample}} does.
}
\examples{
if (requireNamespace("spatstat.model")) {
  fit <- spatstat.model::ppm(spatstat.data::swedishpines, ~1,
                             spatstat.model::Strauss(7))
  simulate_exact(fit, 3)
  simulate_exact(fit, points = 71)
}
}
