if (!requireNamespace("spatstat.model")) exit_file("needs spatstat.model")
suppressMessages(library(spatstat.model))
source("helpers.R", local = TRUE)

# For one seed the statistics are those of the patterns.
equals_suffstat <- function(fit, ...) {
  pattern <- simulate_exact(fit, seed = 1, ...)[[1]]
  all.equal(simulate_exact(fit, seed = 1, statistics = TRUE, ...)[1, ],
            c(suffstat(fit, pattern)), tolerance = 1e-8,
            check.names = !is.poisson(fit))
}
pines <- swedishpines[square(50)]
for (interaction in list(
  Poisson(), Strauss(6), StraussHard(6, 1), Hardcore(1), DiggleGatesStibbard(6),
  DiggleGratton(1, 8), Penttinen(4), PairPiece(c(5, 8)), Fiksel(7, 1, 0.2),
  Geyer(6, 1), BadGey(c(5, 7), 1), Triplets(10),
  Hybrid(a = Geyer(7, 1.5), b = Strauss(5))
)) {
  border <- if (grepl("Geyer|Hybrid", interaction$name)) 0 else 8
  fit <- suppressWarnings(ppm(pines ~ 1, interaction, rbord = border))
  slopes <- setdiff(names(coef(fit)), "(Intercept)")
  weak <- if (startsWith(interaction$name, "Diggle-Gratton")) 0.3 else -0.3
  fit <- tweak.coefs(fit, replace(replace(coef(fit), slopes, weak), 1, -4.8))
  expect_true(equals_suffstat(fit, expand = FALSE), info = interaction$name)
}
expect_true(equals_suffstat(ppm(pines ~ 1, Softcore(0.5), correction = "none"),
                            expand = FALSE))
expect_true(equals_suffstat(ppm(pines ~ x + I(y^2), Strauss(6),
                                correction = "periodic")))
radii <- matrix(c(0.05, 0.02, 0.02, NA), 2)
expect_true(equals_suffstat(emend(ppm(amacrine[square(0.6)] ~ marks * x,
                                      MultiStrauss(radii)))))
expect_error(simulate_exact(ppm(pines ~ 1, Strauss(6), correction = "isotropic"),
                            statistics = TRUE), "belongs to no likelihood")

# The data's coordinates are rounded, so some pairs are exactly a radius apart.
for (interaction in list(Strauss(5), Geyer(10, 2), PairPiece(c(5, 10)))) {
  fit <- ppm(swedishpines ~ 1, interaction, correction = "none")
  expect_equal(readonce:::likelihood_of(fit)$observed, c(suffstat(fit)))
}

# Inner points also raise the counts of the border's, which suffstat() leaves out.
saturated <- function(points) sum(pmin(2, rowSums(pairdist(points) <= 10) - 1))
expect_equal(readonce:::likelihood_of(ppm(swedishpines ~ 1,
                                          Geyer(10, 2)))$observed[[2]],
             saturated(swedishpines) -
               saturated(swedishpines[bdist.points(swedishpines) < 20]))

# A prepared model has the law of simulate_exact(), at its own coefficients or
# others.
fit <- ppm(cells ~ 1, Strauss(0.07), correction = "none")
draw <- prepare_exact(fit, expand = FALSE)
for (theta in list(NULL, c(4, -1))) {
  theirs <- simulate_exact(fit, 300, expand = FALSE, new.coef = theta,
                           statistics = TRUE)
  expect_true(t.test(draw(300, theta, TRUE)[, 1], theirs[, 1])$p.value > threshold)
  expect_true(t.test(sapply(draw(300, theta), npoints), theirs[, 1])$p.value >
                threshold)
}
expect_equal(colnames(draw(statistics = TRUE)), names(coef(fit)))
expect_error(draw(1, c(4, 1)), "no valid point process")
seeded <- prepare_exact(fit, seed = 1)
expect_false(identical(seeded(), seeded()))
expect_error(unserialize(serialize(seeded, NULL))(), "same samples")
expect_equal(length(unique(parallel::mclapply(1:2, function(i) draw(),
                                              mc.cores = 2))), 2)
expect_equal(length(unserialize(serialize(draw, NULL))(2)), 2)
sloped <- prepare_exact(ppm(cells ~ x))
expect_true(has_mean(sapply(sloped(200, c(2, 3)), npoints), exp(2) * expm1(3) / 3))

# For a Poisson process the likelihood is known.
poisson <- ppm(swedishpines ~ x, nd = 256)
exact <- fit_exact(poisson)
expect_true(all(abs(coef(exact) - coef(poisson)) < 6 * exact$monte_carlo_error))
expect_equal(sqrt(diag(vcov(exact))), sqrt(diag(vcov(poisson))), tolerance = 0.15)
test <- anova(exact, ppm(swedishpines ~ 1))
expect_true(abs(test$Deviance[2] -
                  anova(ppm(swedishpines ~ 1, nd = 256), poisson)[2, 3]) <
              6 * test$`Monte Carlo error`[2] + 0.02)

# So it is for hard rods: n of them have room (1 - (n - 1) r)^n / n! on a unit line.
rods <- ppp(c(1, 3, 4.2, 6, 7.1, 9) / 10, rep(5e-7, 6), c(0, 1), c(0, 1e-6))
fit <- ppm(rods ~ 1, Hardcore(0.08), correction = "none")
log_likelihood <- Vectorize(function(theta) {
  n <- 0:13
  6 * theta - log(sum((exp(theta) * 1e-6 * (1 - (n - 1) * 0.08))^n / factorial(n)))
})
exact <- fit_exact(fit)
top <- optimize(log_likelihood, c(10, 25), maximum = TRUE)$maximum
expect_true(abs(coef(exact) - top) < 6 * exact$monte_carlo_error)
log_prior <- function(theta) dnorm(theta, 16, 1, log = TRUE)
cuts <- c(10, 16 + 0:4 / 3, 25)
weights <- mapply(function(from, to) {
  integrate(function(theta) exp(log_likelihood(theta) + log_prior(theta) - 90), from,
            to)$value
}, cuts[-7], cuts[-1])
chain <- posterior_exact(fit, 12000, log_prior)
expect_equal(colnames(chain), "(Intercept)")
expect_true(fits_law(table(cut(chain[1:600 * 20], cuts)), weights))
expect_false(fits_law(table(cut(chain[1:600 * 20] + 0.3, cuts)), weights))

exact <- fit_exact(ppm(swedishpines ~ 1, Strauss(7)), precision = 0.1)
expect_true(confint(exact)["Interaction", 2] < 0 &&
              anova(exact)$`Pr(>Chi)`[2] < 1e-4)
expect_equal(length(simulate_exact(exact, 2)), 2)
expect_error(posterior_exact(exact, 1, function(theta) 0, proposal = diag(3)),
             "covariance")
in_centimetres <- ppm(rescale(swedishpines, 0.01) ~ 1, Strauss(700))
expect_equal(readonce:::likelihood_of(in_centimetres)$observed,
             exact$likelihood$observed)
hybrid <- ppm(swedishpines ~ 1, Hybrid(A = Strauss(4), B = Strauss(7)))
hybrid <- suppressWarnings(fit_exact(hybrid, precision = 0.2))
expect_true(grepl("with A. at 0",
                  attr(anova(hybrid, exact, test = "LR"), "heading")[2]))
expect_error(anova(exact, ppm(swedishpines ~ 1, Strauss(5))), "nested")
expect_error(anova(exact, ppm(swedishpines ~ offset(x / 10))), "nested")
expect_error(fit_exact(ppm(swedishpines ~ 1, subset = square(50))), "subset")
expect_error(fit_exact(ppm(swedishpines, ~1, subset = x < 50)), "subset")
fit <- suppressWarnings(ppm(swedishpines ~ 1, StraussHard(9, 5),
                            correction = "none"))
expect_error(fit_exact(fit), "hard core")
expect_error(fit_exact(ppm(cells ~ 1, Strauss(0.05))),
             class = "readonce_no_estimate")
expect_warning(fit_exact(ppm(redwood ~ 1, Strauss(0.1)), precision = 0.1),
               "boundary")
expect_error(fit_exact(ppm(cells ~ 1, Strauss(0.12), correction = "none"),
                       budget = 1e7),
             "beyond the sampler's reach", class = "readonce_beyond_reach")
expect_error(posterior_exact(exact, 50, function(theta) 0,
                             proposal = diag(c(9, 0.01)),
                             budget = 1e7), "Narrow the prior")

answer <- exact_solve("lattice-gas", grid = c(2, 2), fugacity = 1,
                      states = rbind(c(1, 0, 0, 1), c(1, 1, 0, 0)))
expect_equal(answer$log_probabilities, c(-log(7), -Inf))
expect_equal(answer$marginals[, "1"], rep(2 / 7, 4))
expect_equal(colnames(exact_solve("ising", grid = c(1, 2), beta = 1,
                                  responses = c(-300, 0, 70))$marginals),
             c("-300", "0", "70"))
counts <- exact_sample_each("strauss", data.frame(beta = c(0, 900), gamma = 0),
                            radius = 2, statistics = TRUE)
expect_equal(counts[, "points"], c(0, 1))

# A time limit interrupts as Ctrl-C does.
cut_short <- try({
  setTimeLimit(elapsed = 1, transient = TRUE)
  exact_sample("strauss", 1e9, beta = 50, gamma = 0.5, radius = 0.1,
               statistics = TRUE)
}, silent = TRUE)
setTimeLimit()
expect_inherits(cut_short, "try-error")
expect_warning(finished <- finished_samples(), "by the clock")
expect_equal(colnames(finished), c("points", "pairs"))
