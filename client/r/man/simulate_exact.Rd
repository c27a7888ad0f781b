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
               eps = NULL, project = TRUE, statistics = FALSE,
               receipt = NULL)
}
\arguments{
  \item{model}{A \code{ppm}, an \code{rmhmodel} or a result of \code{\link{fit_exact}}.}
  \item{nsim}{How many patterns.}
  \item{\dots}{Arguments of \code{\link[spatstat.random]{rmhcontrol}}.
    \code{p = 1} fixes the number of points, and \code{fixall = TRUE} with it
    fixes the number of each type. Those
    that only steer a chain, such as \code{nrep}, have no effect.}
  \item{expand}{\code{FALSE} samples the window itself, with a free boundary.
    By default a stationary model is sampled on a window that is wider by twice
    its reach, and clipped. It may also be anything that
    \code{\link[spatstat.random]{rmhexpand}} takes.}
  \item{periodic}{Whether to join opposite sides. By default they are joined only
    if the window was expanded and is a rectangle.}
  \item{budget}{How much work to allow before a model is refused as too hard. A
    unit is roughly a nanosecond, and the default is \code{1e10}.}
  \item{seed}{A whole number, or \code{TRUE} to follow \code{set.seed}.}
  \item{w, window}{Another window, which may be projected polygons of \pkg{sf}.}
  \item{points}{Exactly this many points, or this many of each type, besides
    those of \code{x.cond}.}
  \item{x.cond}{Points to condition on. A data frame gives points that every
    pattern includes. A \code{ppp} also fixes its own window: within that, every
    pattern has those points and no others.}
  \item{start, control}{As for \code{rmh}. Only what changes the law is used:
    an \code{rmhmodel} takes its types from \code{x.start}, \code{n.start} or
    \code{ptypes}.}
  \item{new.coef}{Coefficients in place of the fitted ones. It is an error if they
    give no valid process.}
  \item{newdata}{A named list of covariates in place of the fit's.}
  \item{dimyx, eps}{How finely a smooth trend is evaluated: the rows and columns
    of pixels over the window, or a pixel's side.}
  \item{project}{What to do with a fit whose coefficients give no valid point
    process. \code{TRUE} makes it valid, as \code{simulate.ppm} does, with a
    warning. \code{FALSE} makes it an error.}
  \item{receipt}{A new file, for \code{\link{exact_replay}}.}
  \item{statistics}{Whether to return, in place of the patterns, a matrix of what
    \code{suffstat} gives for each. The areas of \code{AreaInter} are exact, where
    \code{suffstat} counts on a grid.}
  \item{server}{A daemon's address, to use its entropy. It needs the command
    \code{readonce}.}
}
\details{
  The interactions are Poisson, \code{Hardcore}, \code{Strauss},
  \code{StraussHard}, \code{DiggleGratton}, \code{DiggleGatesStibbard},
  \code{Penttinen}, \code{PairPiece}, \code{Fiksel}, \code{Softcore},
  \code{Geyer}, \code{BadGey}, \code{Triplets}, \code{AreaInter}, \code{MultiHard},
  \code{MultiStrauss}, \code{MultiStraussHard} and any \code{Hybrid} of those.
  Pairs may only repel, though \code{Geyer} and \code{AreaInter} may attract.
  The areas of \code{AreaInter} are exact, where \code{rmh} counts on a grid.

  It also takes \code{HierStrauss}, \code{HierHard} and \code{HierStraussHard}, which
  \code{simulate.ppm} does not. Their types are drawn in the hierarchy's order, each
  given the earlier ones, which may attract it. They take no \code{points} and no
  \code{x.cond}.

  A trend whose covariates are images or masks is constant on their pixels, and
  is used exactly, whereas \code{simulate.ppm} resamples it. Covariates
  that share no grid are taken on finer pixels, with a warning.

  A trend that has x, y, a function or a polygon among its terms is evaluated at
  the centres of pixels, and the samples are exact for that step function. There
  are at least 128 by 128 of them over the window, or as many as \code{dimyx},
  \code{eps} or \code{spatstat.options("npixel")} says. If the trend has no
  value on a pixel that the window's edge cuts, that pixel takes its
  neighbour's value. A covariate that is \code{NA} on a pixel within the window
  does the same, as in the fit, with a warning.

  An \code{rmhmodel}'s trend may also be a function. Its values on a grid of
  at least 65 by 65 places give an upper bound. Patterns are drawn under that
  bound, and are then accepted or rejected by the function's true values. The
  result is exact if the bound holds, as it does unless a narrow peak lies
  between those places. It is an error if the function is found to exceed the
  bound at a point, or is 0 or \code{NA} over some area.

  The trend always multiplies beta, whereas \code{rmh} ignores beta in a Poisson
  model with a trend.
}
\value{
  A \code{solist} of \code{nsim} patterns, which \code{envelope} takes as
  \code{simulate}. \code{as.data.frame} and \code{sf::st_as_sf} make it one
  table, as for \code{\link{exact_sample}}.
}
\examples{
if (requireNamespace("spatstat.model")) {
  fit <- spatstat.model::ppm(spatstat.data::swedishpines, ~1,
                             spatstat.model::Strauss(7))
  simulate_exact(fit, 3)
  simulate_exact(fit, points = 71)
}
}
