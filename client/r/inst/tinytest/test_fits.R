if (!requireNamespace("spatstat.model")) exit_file("needs spatstat.model")
suppressMessages(library(spatstat.model))
source("helpers.R", local = TRUE)

# Given all the others, one more point has a density in proportion to the
# conditional intensity, which spatstat computes. Cells are by its rank, so that
# they follow any interaction and trend.
follows_intensity <- function(fit, window, given, truth = fit) {
  patterns <- simulate_exact(fit, 3000, w = window, points = 1,
                             x.cond = as.data.frame(given))
  added <- do.call(rbind, lapply(patterns, function(pattern) {
    c(pattern$x[pattern$n], pattern$y[pattern$n], pattern$marks[pattern$n])
  }))
  types <- levels(marks(given))
  places <- runifpoint(1e5, window)
  new <- ppp(added[, 1], added[, 2], window = window)
  if (length(types) > 0) {
    marks(places) <- factor(sample(types, places$n, TRUE), types)
    marks(new) <- factor(types[added[, 3]], types)
  }
  intensity <- function(at) {
    predict(truth, type = "cif", X = given, locations = at, correction = "none")
  }
  all <- intensity(places)
  cuts <- unique(c(-1, 0, quantile(all, 1:7 / 8, type = 1) * (1 + 1e-9), Inf))
  fits_law(table(cut(intensity(new), cuts)),
           tapply(all, cut(all, cuts), sum, default = 0))
}

small <- owin(c(30, 60), c(40, 60))
three <- ppp(c(41, 46, 50), c(48, 52, 47), window = small)
for (interaction in list(
  Strauss(7), StraussHard(9, 2), Hardcore(2.2), DiggleGratton(2, 10),
  DiggleGatesStibbard(10), Penttinen(5), PairPiece(c(4, 7, 10)), Geyer(7, 1),
  Fiksel(9, 2, 0.2), BadGey(c(4, 8), 1), Triplets(12),
  Hybrid(a = Hardcore(2), b = Geyer(8, 1.5))
)) {
  fit <- emend(ppm(swedishpines ~ 1, interaction))
  expect_true(follows_intensity(fit, small, three), info = interaction$name)
}
fit <- ppm(swedishpines ~ 1, Softcore(0.5), correction = "none")
expect_true(follows_intensity(fit, small, three))
expect_false(follows_intensity(fit, small, three, ppm(swedishpines ~ 1, Strauss(7))))

sloped <- ppm(swedishpines ~ x + y, Strauss(7))
sloped <- tweak.coefs(sloped, coef(sloped) + c(0, 0.03, -0.08, 0))
expect_true(follows_intensity(sloped, disc(15, c(45, 50)), three))

patch <- owin(c(0.5, 0.7), c(0.4, 0.55))
pair <- ppp(c(0.56, 0.63), c(0.47, 0.48), window = patch,
            marks = factor(c("on", "off"), c("off", "on")))
radii <- matrix(c(0.07, 0.03, 0.03, 0.05), 2)
for (interaction in list(MultiStrauss(radii), Strauss(0.04))) {
  fit <- emend(ppm(amacrine ~ marks * x, interaction))
  steeper <- coef(fit)
  steeper[c("markson", "markson:x")] <- c(-3, 6)
  fit <- tweak.coefs(fit, steeper)
  expect_true(follows_intensity(fit, patch, pair))
}

# The count, which the checks above hold fixed.
fit <- ppm(swedishpines ~ 1, Strauss(7))
step <- function(d) ifelse(d < 7, parameters(fit)$gamma, 1)
patterns <- simulate_exact(fit, 500, expand = FALSE)
expect_true(has_mean(
  sapply(patterns, count_less_intensity, exp(coef(fit)[[1]]), step), 0
))
lines <- ppm(amacrine ~ marks * y)
counts <- sapply(simulate_exact(lines, 300), function(x) table(marks(x)))
expect_true(has_mean(counts["on", ], integral(predict(lines)$on)))

# The windows are those on which spatstat would run its chain.
inner <- swedishpines[square(40)]
for (case in list(
  list(fit), list(sloped), list(fit, w = disc(30)), list(fit, x.cond = inner),
  list(fit, expand = 1), list(fit, expand = 3, periodic = FALSE)
)) {
  theirs <- do.call(rmh, c(case, preponly = TRUE, verbose = FALSE))$control
  control <- readonce:::merged_control(NULL, case[!names(case) %in% c("", "w")])
  control <- readonce:::with_default_expansion(control, case[[1]], NULL)
  model <- readonce:::as_rmhmodel(case[[1]], case[["w"]], control)
  ours <- readonce:::windows_of(model, control, NULL)
  expect_equal(ours$free, theirs$internal$w.sim)
  expect_equal(ours$periodic, theirs$periodic)
}

held <- simulate_exact(fit, 2, x.cond = inner)
expect_equal(coords(held[[2]][square(40)]), coords(inner))
expect_equal(Window(held[[2]]), Window(swedishpines))
expect_equal(npoints(simulate_exact(fit, control = list(p = 1))[[1]]), 71)
fixed <- simulate_exact(lines, 2, points = c(on = 5, off = 3))
expect_equal(c(table(marks(fixed[[2]]))), c(off = 3, on = 5))
expect_equal(npoints(simulate_exact(fit, new.coef = c(-50, -1))[[1]]), 0)
palm <- simulate_exact(fit, x.cond = data.frame(y = 5, id = 1, x = 60))[[1]]
expect_equal(c(palm$x[1], palm$y[1]), c(60, 5))
expect_inherits(simulate_exact(fit), "solist")
expect_equal(length(simulate_exact(fit, 0)), 0)

expect_error(simulate_exact(ppm(cells ~ 1, Hardcore(0.083)), budget = 1e8),
             "expand = FALSE would work", class = "readonce_beyond_reach")
expect_error(simulate_exact(rmhmodel(
  cif = "lennard", par = list(beta = 9, sigma = 0.01, epsilon = 1), w = square(1)
)), "no exact method")

# A refusal's advice works as it is printed, and never asks for another model.
dense <- ppm(cells ~ 1, Strauss(0.1))
refusal <- tryCatch(simulate_exact(dense), error = conditionMessage)
expect_true(grepl("simulate.ppm", refusal) && !grepl("beta", refusal))
advised <- eval(str2lang(sub(".*w = (.*) with expand = FALSE.*", "\\1", refusal)))
expect_equal(Window(simulate_exact(dense, w = advised, expand = FALSE)[[1]]),
             advised)
expect_warning(simulate_exact(ppm(redwood ~ 1, Strauss(0.1))), "projected")
expect_error(simulate_exact(fit, nsin = 3), "no argument nsin")
