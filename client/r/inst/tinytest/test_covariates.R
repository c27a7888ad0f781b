# A fit's trend and types, against the integrals of the fitted intensity.
if (!requireNamespace("spatstat.model")) exit_file("needs spatstat.model")
suppressMessages(library(spatstat.model))
source("helpers.R", local = TRUE)
counts_in <- function(patterns, where) {
  sapply(patterns, function(one) sum(where(one)))
}

# Stripes that are finer than the 128 pixels of simulate.ppm().
stripes <- im(matrix(rep(0:1, 150), 2, 300, byrow = TRUE), xrange = 0:1,
              yrange = 0:1)
on_stripe <- function(pattern) floor(300 * pattern$x) %% 2 == 1
fit <- ppm(cells ~ z, data = list(z = stripes))
patterns <- simulate_exact(fit, 200, new.coef = c(log(10), log(9)))
expect_true(has_mean(counts_in(patterns, on_stripe), 45))
patterns <- simulate_exact(fit, 200, new.coef = c(log(10), log(9)),
                           w = disc(0.4, c(0.5, 0.5)),
                           newdata = list(z = 1 - stripes))
expect_true(has_mean(counts_in(patterns, on_stripe),
                     5 * area(Window(patterns[[1]]))))
expect_error(simulate_exact(fit, newdata = list(y = stripes)),
             "covariates of the fit: z")
gapped <- stripes
gapped$v[1, 7] <- NA
expect_warning(simulate_exact(fit, newdata = list(z = gapped)), "z is NA in 1 of")

# Two grids, and a smooth term beside them.
eighths <- im(matrix(c(1, 0, 0, 0, 0, 0, 0, 0), 2, 8, byrow = TRUE), xrange = 0:1,
              yrange = 0:1)
both <- ppm(cells ~ z + v + y, data = list(z = stripes, v = eighths))
expect_silent(patterns <- simulate_exact(both, 200,
                                         new.coef = c(log(10), log(9), 0, 1)))
expect_true(has_mean(counts_in(patterns, on_stripe), 45 * (exp(1) - 1)))

# Levels are matched by name, in whatever order they come.
side <- function(levels) {
  im(factor(c("west", "west", "east", "east"), levels), xcol = c(0.25, 0.75),
     yrow = c(0.25, 0.75))
}
fit <- ppm(cells ~ z, data = list(z = side(c("west", "east"))))
patterns <- simulate_exact(fit, 100, new.coef = c(log(10), log(9)),
                           newdata = list(z = side(c("east", "west"))))
expect_true(has_mean(counts_in(patterns, function(one) one$x > 0.5), 45))

# A smooth trend is a step function on the pixels asked for.
fit <- ppm(cells ~ x)
patterns <- simulate_exact(fit, 300, new.coef = cbind(x = 6, `(Intercept)` = 0),
                           dimyx = 2)
expect_true(has_mean(sapply(patterns, npoints), (exp(1.5) + exp(4.5)) / 2))

patterns <- simulate_exact(ppm(cells ~ x, method = "logi"), 300, new.coef = c(0, 6),
                           dimyx = 2)
expect_true(has_mean(sapply(patterns, npoints), (exp(1.5) + exp(4.5)) / 2))

# poly() keeps the basis that it was fitted with.
fit <- ppm(swedishpines ~ poly(x, 2))
west <- owin(c(0, 20), c(0, 100))
steep <- coef(fit) + c(0, -20, 0)
basis <- attr(fit$internal$glmfit$terms, "predvars")[[3]]
mean <- 2000 * mean(exp(cbind(1,
                              eval(basis, list(x = (1:200 - 0.5) / 10))) %*% steep))
expect_true(has_mean(sapply(simulate_exact(fit, 300, new.coef = steep, w = west),
                            npoints), mean))

expect_error(simulate_exact(ppm(cells ~ 1, Strauss(0.1)), new.coef = c(4, 0.5)),
             "new.coef")
expect_error(simulate_exact(ppm(redwood ~ 1, Strauss(0.1)), project = FALSE),
             "no valid")

untyped <- rmhmodel(cif = "hardcore", par = list(beta = 7, hc = 1e-9), w = owin())
start <- ppp(1:3 / 4, 1:3 / 4, marks = factor(c("a", "b", "c")))
for (patterns in list(simulate_exact(untyped, 200, start = list(x.start = start)),
                      simulate_exact(untyped, 200, ptypes = c(0.5, 0.25, 0.25)))) {
  expect_equal(nlevels(marks(patterns[[1]])), 3)
  expect_true(has_mean(sapply(patterns, npoints), 21))
}
