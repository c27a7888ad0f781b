source("helpers.R")

walk <- function(state, u) if (u < 0.4) min(state + 1, 5) else max(state - 1, 0)
for (drawn in list(exact_chain(walk, 1500, bounds = c(0, 5)),
                   exact_chain(walk, 1500, states = 0:5))) {
  expect_true(fits_law(tabulate(drawn + 1, 6), (2 / 3)^(0:5)))
}

# Each of two counts walks by its own uniform.
both <- function(state, u) c(walk(state[1], u[1]), walk(state[2], u[2]))
drawn <- exact_chain(both, 500, bounds = list(c(0L, 0L), c(5L, 5L)), uniforms = 2)
expect_true(fits_law(tabulate(unlist(drawn) + 1, 6), (2 / 3)^(0:5)))
pairs <- list(c(0L, 1L), c(1L, 0L))
expect_equal(lengths(exact_chain(function(state, u) c(u < 0.5, u >= 0.5), 3,
                                 states = pairs)), rep(2L, 3))

mine <- errorCondition("mine", class = "my_error")
expect_error(exact_chain(function(state, u) stop(mine), bounds = 0:1),
             class = "my_error")
expect_error(exact_chain(function(state, u) 5 - state, bounds = c(0, 5)),
             "not monotone")
expect_error(exact_chain(walk, states = 0:3), "returned 4, which is not among")
expect_error(exact_chain(function(state, u) state, states = 1:2, budget = 1e7),
             class = "readonce_beyond_reach")

# R's arrays are column-major, and the sampler's row-major.
table <- matrix(1:6, 2, dimnames = list(rain = NULL, wet = NULL))
for (factors in list(list(table), list(list(0:1, table)))) {
  answer <- exact_solve("factor-graph", factors = factors)
  expect_equivalent(answer$marginals, rbind(c(9, 12, 0), c(3, 7, 11)) / 21)
}
model <- tempfile()
writeLines("MARKOV 2 2 3 1 2 0 1 6 1 3 5 2 4 6", model)
expect_equal(exact_solve("factor-graph", uai = model,
                         evidence = c(`1` = 2))$log_partition, log(11))

expect_equal(exp(exact_solve("domino", grid = c(8, 8))$log_partition), 12988816)
expect_equal(dim(exact_sample("ising", 2, grid = c(3, 4), beta = 0.1,
                              periodic = c(FALSE, TRUE))), c(2, 3, 4))
drawn <- IsingSampler(4000, matrix(0, 2, 2), rbind(c(1, 2, 0), 0), responses = 2:0)
expect_true(fits_law(tabulate(drawn[, 1] + 1, 3), exp(c(0, 2, 1))))

headed <- matrix(c(0, 0, 50), 2, 3, byrow = TRUE, dimnames = list(NULL, 2:0))
for (thresholds in list(headed, as.data.frame(headed))) {
  drawn <- IsingSampler(9, matrix(0, 2, 2), thresholds, responses = 0:2)
  expect_true(all(drawn == 0))
}
sure <- function(...) array(c(...), 2, list(a = names(c(...))))
expect_equivalent(exact_solve("factor-graph", factors = list(
  sure(no = 1, yes = 1), sure(yes = 1, no = 0)
))$marginals, rbind(0:1))
