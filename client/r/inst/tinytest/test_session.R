source("helpers.R", local = TRUE)

some_x <- function(...) rStrauss(50)$x
twice <- function(draw) {
  lapply(1:2, function(i) {
    set.seed(7)
    draw()
  })
}
expect_true(do.call(identical, twice(some_x)))
expect_false(identical(some_x(), some_x()))
expect_equal(length(unique(parallel::mclapply(1:4, some_x, mc.cores = 2))), 4)

use_set_seed(FALSE)
expect_false(do.call(identical, twice(some_x)))
expect_equal(length(unique(parallel::mclapply(1:4, some_x, mc.cores = 2))), 4)
shuffle <- function(seed) exact_sample("permutation", size = 30, seed = seed)
expect_identical(shuffle(5), shuffle(5))
expect_true(do.call(identical, twice(function() shuffle(TRUE))))
expect_error(shuffle(-1), "seed must be")

# Its first sample would take minutes. It is interrupted once it shows progress.
slow <- function() {
  exact_sample("ising", grid = c(2000, 2000), beta = 0.44, budget = 1e12)
}
options(readonce.progress = TRUE)
shown <- character()
ending <- tryCatch(
  withCallingHandlers(slow(), message = function(line) {
    shown <<- c(shown, conditionMessage(line))
    tools::pskill(Sys.getpid(), tools::SIGINT)
    invokeRestart("muffleMessage")
  }),
  interrupt = function(signal) "interrupted"
)
expect_equal(ending, "interrupted")
expect_true(grepl("0 of 1 samples", shown[1]))
expect_inherits(rStrauss(10), "ppp")
