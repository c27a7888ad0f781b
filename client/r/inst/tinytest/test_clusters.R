if (!requireNamespace("spatstat.model")) exit_file("needs spatstat.model")
suppressMessages(library(spatstat.model))
source("helpers.R", local = TRUE)

# By the Georgii-Nguyen-Zessin identity this has mean 0: the count of one type, less
# the integral of spatstat's own conditional intensity for it.
residual <- function(pattern, fit, type = NULL) {
  places <- runifpoint(200, Window(pattern))
  if (!is.null(type)) marks(places) <- factor(rep(type, 200), levels(marks(pattern)))
  intensity <- predict(fit, type = "cif", X = pattern, locations = places,
                       correction = "none")
  count <- if (is.null(type)) npoints(pattern) else sum(marks(pattern) == type)
  count - area(Window(pattern)) * mean(intensity)
}
residuals_of <- function(fit, type = NULL, truth = fit, n = 60) {
  sapply(simulate_exact(fit, n, expand = FALSE), residual, truth, type)
}

for (interaction in list(Geyer(0.05, 2), BadGey(c(0.02, 0.05), 1))) {
  expect_true(has_mean(residuals_of(ppm(redwood ~ 1, interaction)), 0))
}

# Messor comes first. The radii below the diagonal would tell if they were used.
radii <- matrix(c(40, 60, 10, 50), 2)
attracting <- function(fit) {
  tweak.coefs(fit, replace(coef(fit), "markMessorxCataglyphis", 0.6))
}
for (interaction in list(
  HierStrauss(radii, archy = 2:1), HierHard(radii / 20, archy = 2:1),
  HierStraussHard(radii, radii / 20, archy = 2:1)
)) {
  fit <- ppm(ants ~ marks + x, interaction)
  if (!is.null(interaction$par$radii)) {
    fit <- attracting(fit)
  }
  patterns <- simulate_exact(fit, 30)
  for (type in levels(marks(ants))) {
    expect_true(has_mean(sapply(patterns, residual, fit, type), 0),
                info = paste(interaction$name, type))
  }
}
fit <- ppm(ants ~ marks, HierStrauss(radii, archy = 2:1))
attracted <- attracting(fit)
expect_false(has_mean(residuals_of(attracted, "Cataglyphis", fit), 0))
expect_equal(Window(simulate_exact(attracted)[[1]]), Window(ants))
expect_error(simulate_exact(fit, points = 9), "hierarchical fit takes no points")
