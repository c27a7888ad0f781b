\name{rStrauss}
\alias{rStrauss}
\alias{rHardcore}
\alias{rStraussHard}
\alias{rDiggleGratton}
\alias{rDGS}
\alias{rPenttinen}
\title{The Perfect Samplers of spatstat}
\description{
  The same arguments, defaults and results as in \pkg{spatstat.random}, but
  quicker, and exact on any window. \code{\link{set.seed}} has no effect on them
  until you call \code{\link{use_set_seed}}.
}
\usage{
rStrauss(beta, gamma = 1, R = 0, W = owin(), expand = TRUE, nsim = 1,
         drop = TRUE)
rHardcore(beta, R = 0, W = owin(), expand = TRUE, nsim = 1, drop = TRUE)
rStraussHard(beta, gamma = 1, R = 0, H = 0, W = owin(), expand = TRUE,
             nsim = 1, drop = TRUE)
rDiggleGratton(beta, delta, rho, kappa = 1, W = owin(), expand = TRUE,
               nsim = 1, drop = TRUE)
rDGS(beta, rho, W = owin(), expand = TRUE, nsim = 1, drop = TRUE)
rPenttinen(beta, gamma = 1, R, W = owin(), expand = TRUE, nsim = 1,
           drop = TRUE)
}
\arguments{
  \item{beta}{The intensity before repulsion.}
  \item{gamma}{The factor for a close pair, from 0 to 1.}
  \item{R}{The distance below which a pair is close. For \code{rPenttinen}, the
    radius of the discs.}
  \item{H, delta}{The least distance between points.}
  \item{rho}{The range of the interaction.}
  \item{kappa}{The strength of the interaction.}
  \item{W}{The window: a rectangle, polygons with any holes, or a mask.}
  \item{expand}{\code{TRUE} samples the rectangle around \code{W}, widened on
    each side by twice \code{R} or \code{rho}, and clips to \code{W}.
    \code{FALSE} samples \code{W} itself, with a free boundary. Anything else
    is passed to \code{\link[spatstat.random]{rmhexpand}}.}
  \item{nsim}{How many patterns.}
  \item{drop}{Whether a single pattern is returned as a \code{ppp}, rather than
    in a list.}
}
\section{Differences from spatstat 3.1}{
  \itemize{
    \item spatstat's \code{rPenttinen} departs from its own manual: it samples the
      model with \eqn{\gamma^{\pi^2}}{gamma^(pi^2)} in place of
      \eqn{\gamma}{gamma}. This one follows the manual, and agrees with
      \code{Penttinen()} in \code{ppm}. For the old law, give
      \code{gamma^(pi^2)}.
    \item With \code{expand = FALSE} and a window that is not a rectangle,
      spatstat samples the bounding box and clips. This one samples the window.
    \item In a window less than ten times as wide as the range, spatstat misses
      some neighbours. This one does not.
    \item spatstat's \code{rStrauss} gives its result an attribute \code{times},
      about its coupling. This one does not.
  }
}
\value{
  A \code{ppp}, or a \code{solist} of them.
}
\examples{
rStrauss(200, 0.1, 0.05)
rHardcore(100, 0.05, W = disc(0.5), expand = FALSE, nsim = 3)
}
