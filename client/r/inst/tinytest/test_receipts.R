# A receipt gives a draw again, and tells it from any other.
suppressPackageStartupMessages(library(spatstat.model))
library(readonce)

receipt <- tempfile()
drawn <- exact_sample("ising", 50, grid = c(3, 4), beta = 0.2, receipt = receipt)
expect_equivalent(exact_replay(receipt), drawn)
expect_true(exact_check(receipt, drawn))
drawn[7, 1, 2] <- -drawn[7, 1, 2]
expect_error(exact_check(receipt, drawn), "sample 7 is not")
expect_error(exact_sample("ising", grid = c(3, 4), beta = 0.2, receipt = receipt),
             "name a new file")

receipt <- tempfile()
drawn <- exact_sample("hardcore", 3, beta = 50, radius = 0.05, receipt = receipt)
expect_identical(exact_replay(receipt)[[3]]$x, drawn[[3]]$x)
writeBin(head(readBin(receipt, raw(), 1e7), -1), receipt)
expect_error(exact_replay(receipt), "ends at byte")
expect_equal(length(finished_samples()), 3)

receipt <- tempfile()
fit <- ppm(spatstat.data::cells ~ 1, Strauss(0.07))
drawn <- simulate_exact(fit, 2, receipt = receipt)
expect_true(exact_check(receipt, drawn, simulate_exact(fit, 2)))
expect_error(exact_replay(receipt, simulate_exact(fit, 3)), "for 2 samples")
expect_error(exact_replay(receipt, rHardcore(5, 0.1, nsim = 2)), "another model")
