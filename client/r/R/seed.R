# Decides whether a call uses hardware entropy or a seed, which may come from R's
# own generator so that set.seed() has an effect.

use_set_seed <- function(use = TRUE) {
  before <- options(readonce.set.seed = isTRUE(use))
  invisible(isTRUE(before$readonce.set.seed))
}

# Returns the seed to send, or NULL for hardware entropy. TRUE draws a seed from R's
# generator.
seed_of <- function(seed) {
  if (is.null(seed)) seed <- getOption("readonce.set.seed", FALSE)
  if (isFALSE(seed)) {
    return(NULL)
  }
  if (!isTRUE(seed)) {
    return(seed)
  }
  # The seed has nineteen digits, so that millions of calls are unlikely to share
  # one. It is text, since a double cannot hold so many.
  parts <- floor(stats::runif(3L) * c(1e7, 1e6, 1e6))
  sprintf("%.0f%06.0f%06.0f", parts[1L], parts[2L], parts[3L])
}

.onAttach <- function(...) {
  packageStartupMessage(
    "readonce draws on hardware entropy, so set.seed() has no effect on it. ",
    "For that, call use_set_seed()."
  )
}
