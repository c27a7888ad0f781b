source("helpers.R", local = TRUE)

six <- c("rStrauss", "rHardcore", "rStraussHard", "rDiggleGratton", "rDGS",
         "rPenttinen")
for (name in six) {
  expect_identical(formals(getExportedValue("readonce", name)),
                   formals(getExportedValue("spatstat.random", name)))
}

overlap <- function(d, radius) {
  z <- pmin(d / (2 * radius), 1)
  2 / pi * (acos(z) - z * sqrt(1 - z^2))
}
cases <- list(
  list(rStrauss, list(0.3, 0.15), function(d) ifelse(d < 0.15, 0.3, 1)),
  list(rHardcore, list(0.12), function(d) 1 * (d >= 0.12)),
  list(rStraussHard, list(0.5, 0.16, 0.08),
       function(d) (d >= 0.08) * ifelse(d < 0.16, 0.5, 1)),
  list(rDiggleGratton, list(0.05, 0.2, 2),
       function(d) pmin(pmax(d - 0.05, 0) / 0.15, 1)^2),
  list(rDGS, list(0.2), function(d) sin(pi * pmin(d, 0.2) / 0.4)^2),
  list(rPenttinen, list(0.05, 0.1), function(d) 0.05^overlap(d, 0.1))
)
holed <- setminus.owin(disc(0.6, c(2, 3)), disc(0.3, c(2.1, 3)))
unitname(holed) <- c("metre", "metres")
windows <- list(owin(c(-1, 0), c(5, 5.5)), holed, as.mask(holed, dimyx = 12))
for (i in seq_along(cases)) {
  case <- cases[[i]]
  window <- windows[[(i - 1) %% 3 + 1]]
  patterns <- do.call(case[[1]], c(40, case[[2]], list(W = window),
                                   expand = FALSE, nsim = 800))
  expect_true(has_mean(sapply(patterns, count_less_intensity, 40, case[[3]]), 0))
  expect_true(all(inside.owin(unlist(lapply(patterns, `[[`, "x")),
                              unlist(lapply(patterns, `[[`, "y")), window)))
  expect_identical(Window(patterns[[1]]), window)
}

# The default, which is widened and clipped, is spatstat's. A free boundary has
# more points.
theirs <- spatstat.random::rHardcore(100, 0.06, nsim = 1500)
ours <- rHardcore(100, 0.06, nsim = 20000)
expect_true(has_mean(sapply(theirs, npoints), mean(sapply(ours, npoints))))
free <- rHardcore(100, 0.06, expand = FALSE, nsim = 2000)
expect_false(has_mean(sapply(free, npoints), mean(sapply(ours, npoints))))
expect_identical(class(ours), class(theirs))
expect_identical(names(ours)[1:2], names(theirs)[1:2])
expect_identical(names(ours[[1]]), names(theirs[[1]]))

expect_inherits(rStrauss(10), "ppp")
expect_inherits(rStrauss(10, drop = FALSE), "solist")
expect_equal(length(rStrauss(10, nsim = 0)), 0)
expect_equal(npoints(rStrauss(1e-12, W = holed)), 0)
expect_error(rStrauss(10, 2, 0.1), "gamma must be")
expect_error(rStrauss(10, 0.5, -1), "^R must be")
expect_error(rStraussHard(10, 0.5, 0.1, 0.2), "^H must be")
expect_error(rStrauss(c(1, 2)), "beta must be")
