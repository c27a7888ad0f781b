\name{readonce-package}
\alias{readonce-package}
\alias{readonce}
\alias{use_set_seed}
\docType{package}
\title{Exact Samples, and Where Their Randomness Comes From}
\description{
  Each sample has exactly the law that was asked for, and is independent of all
  others. The bits come from the machine's hardware, so \code{\link{set.seed}}
  has no effect until you call \code{use_set_seed()}.
}
\usage{
use_set_seed(use = TRUE)
}
\arguments{
  \item{use}{Whether each call takes a seed from \R's own generator.}
}
\details{
  \code{\link{rStrauss}} and its five siblings replace spatstat's.
  \code{\link{simulate_exact}} simulates fitted models,
  \code{\link{IsingSampler}} samples Ising networks, and
  \code{\link{exact_sample}} samples any model by name.

  The last three also take \code{seed}: a whole number gives the same samples on
  every call, \code{TRUE} takes one from \R's generator, and \code{FALSE} uses
  the hardware. What a seed gives may change with the package's version.

  Workers of \code{parallel::mclapply} get independent samples. After
  \code{use_set_seed()} they follow \R's generator, as for \code{runif}.

  Work can be interrupted. Do not set a time limit and then try again: a
  sample's value is correlated with how long it took.

  Errors have the class \code{readonce_error}. Those that say that no exact
  sample is within reach also have the class \code{readonce_beyond_reach}.
}
\section{Options}{
  \describe{
    \item{\code{readonce.source}}{Where the bits come from, such as
      \code{"rdseed"} or \code{"file:capture.bin"}. The default,
      \code{"auto"}, takes the best hardware generator. If there is none, it
      takes the kernel's generator, with a warning.}
    \item{\code{readonce.budget}}{How much work to allow before a model is
      refused as too hard. A unit is roughly a nanosecond, and the default is
      \code{1e10}.}
    \item{\code{readonce.progress}}{\code{FALSE} hides the messages that begin
      after two seconds of work.}
  }
}
\value{
  \code{use_set_seed} returns its previous setting, invisibly.
}
\examples{
use_set_seed()
set.seed(1)
first <- rHardcore(100, 0.05)
set.seed(1)
identical(first, rHardcore(100, 0.05))
use_set_seed(FALSE)
}
