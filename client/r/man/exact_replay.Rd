\name{exact_replay}
\alias{exact_replay}
\alias{exact_check}
\title{Repeat and Check a Draw from Hardware Entropy}
\description{
  \code{\link{exact_sample}} and \code{\link{simulate_exact}} can write a receipt: a
  file with the model and the random bits that were spent. These functions give its
  samples again, and hold a result against them.
}
\usage{
exact_replay(receipt, call)
exact_check(receipt, result, call)
}
\arguments{
  \item{receipt}{The file's name.}
  \item{call}{The call that wrote it, if that was to \code{simulate_exact}. It is
    evaluated with the receipt's bits, and must have the same model and count.}
  \item{result}{What the call returned.}
}
\details{
  A receipt shows that these samples follow from these bits. It does not show where the
  bits came from, nor that nobody drew twice. One that is damaged or cut short is an
  error, after which \code{\link{finished_samples}} has the samples that it holds.
}
\value{
  \code{exact_replay} returns the samples. \code{exact_check} returns \code{TRUE}, or
  raises an error that says which sample differs.
}
\examples{
receipt <- tempfile()
drawn <- exact_sample("hardcore", 3, beta = 50, radius = 0.05, receipt = receipt)
exact_check(receipt, drawn)
exact_replay(receipt)
}
