\name{finished_samples}
\alias{finished_samples}
\title{The Samples of a Call That Was Cut Short}
\description{
  Returns what the last call that was interrupted, or that failed, had finished. It
  warns, since the sample that was lost was likelier to be a slow one, so that stopping
  by the clock can bias the rest. Among many samples that matters little.
}
\usage{
finished_samples()
}
\value{
  A shorter result of \code{\link{simulate_exact}}, \code{\link{exact_sample}} or
  \code{\link{exact_sample_each}}.
}
