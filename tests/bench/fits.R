# The seconds that a sample of a fitted model takes, exactly and by simulate.ppm.
suppressMessages({
  library(spatstat)
  library(readonce)
})
options(readonce.progress = FALSE)

sides <- matrix(c(0.06, 0.03, 0.03, 0.06), 2)
nests <- matrix(c(60, 30, 30, 60), 2)
fits <- alist(
  ppm(swedishpines ~ 1, Strauss(7)),
  ppm(swedishpines ~ 1, Strauss(9)),
  ppm(swedishpines ~ x, Strauss(9)),
  ppm(swedishpines ~ 1, Geyer(9, 1)),
  ppm(swedishpines ~ 1, AreaInter(7)),
  ppm(swedishpines ~ 1, PairPiece(seq(3, 19, by = 4))),
  ppm(swedishpines ~ 1, Hybrid(DiggleGratton(2, 10), Strauss(5))),
  ppm(cells ~ 1, Hardcore(0.05)),
  ppm(cells ~ 1, Strauss(0.07)),
  ppm(cells ~ 1, Strauss(0.1)),
  ppm(cells ~ x, Strauss(0.07)),
  ppm(cells ~ polynom(x, y, 2), Strauss(0.05)),
  ppm(cells ~ 1, DiggleGatesStibbard(0.05)),
  ppm(cells ~ 1, DiggleGratton(0.05, 0.1)),
  ppm(cells ~ 1, Penttinen(0.07)),
  ppm(cells ~ 1, Softcore(0.5), correction = "isotropic"),
  ppm(cells ~ x, Geyer(0.07, 2)),
  ppm(cells ~ 1, AreaInter(0.06)),
  ppm(unmark(spruces) ~ 1, Strauss(3.5)),
  ppm(unmark(spruces) ~ 1, Fiksel(3.5, 1, 2)),
  ppm(redwood ~ 1, Geyer(0.05, 2)),
  ppm(redwood ~ 1, Hybrid(Strauss(0.02), Geyer(0.1, 2))),
  ppm(redwood ~ 1, BadGey(c(0.02, 0.05), 1)),
  ppm(redwood ~ 1, Geyer(0.07, 2)),
  ppm(redwoodfull ~ 1, Geyer(0.04, 3)),
  ppm(unmark(finpines) ~ 1, Geyer(0.3, 2)),
  ppm(gordon ~ 1, Geyer(1.5, 1)),
  ppm(unmark(longleaf) ~ 1, Geyer(2, 1)),
  ppm(unmark(longleaf) ~ 1, Geyer(4, 2)),
  ppm(unmark(gorillas) ~ 1, Geyer(50, 2)),
  ppm(bei ~ 1, Geyer(5, 1)),
  ppm(bei ~ 1, Geyer(10, 2)),
  ppm(unmark(clmfires) ~ 1, Geyer(2, 1)),
  ppm(unmark(chorley) ~ 1, Geyer(0.25, 2)),
  ppm(swedishpines ~ 1, Triplets(9)),
  ppm(redwood ~ 1, AreaInter(0.03)),
  ppm(amacrine ~ marks, MultiStrauss(sides)),
  ppm(amacrine ~ marks * x, MultiStrauss(sides)),
  ppm(amacrine ~ 1, MultiHard(sides / 4)),
  ppm(ants ~ marks, MultiStrauss(nests)),
  ppm(ants ~ 1, HierStrauss(nests)),
  ppm(unmark(anemones) ~ 1, Strauss(9)),
  ppm(unmark(anemones) ~ x, Hardcore(5))
)

# At least one sample, and more for up to a second.
seconds_of <- function(simulator) {
  now <- function() as.numeric(Sys.time())
  timed <- function(n) {
    before <- now()
    suppressWarnings(simulator(n))
    now() - before
  }
  started <- now()
  tryCatch({
    once <- timed(1)
    n <- min(floor(1 / max(once, 0.01)), 20)
    format(signif(if (n < 2) once else timed(n) / n, 2), scientific = FALSE)
  }, error = function(refusal) {
    text <- conditionMessage(refusal)
    if (grepl("pairs that attract", text)) {
      "Pairs attract"
    } else if (grepl("implemented", text)) {
      "spatstat cannot simulate it"
    } else if (inherits(refusal, "readonce_beyond_reach")) {
      sprintf("Refused in %.0f s", ceiling(now() - started))
    } else {
      stop(refusal)
    }
  })
}

# Where the refusal names a budget of at most 1e12, that is tried.
with_more_budget <- function(fit) {
  text <- tryCatch(suppressWarnings(simulate_exact(fit, 0, expand = FALSE)),
                   error = conditionMessage)
  wanted <- regmatches(text, regexpr("(?<=budget = )[0-9e+]+", text, perl = TRUE))
  if (length(wanted) == 0 || as.numeric(wanted) > 1e12) {
    return(NULL)
  }
  sprintf("; %s with `budget = %s`", seconds_of(function(n) {
    simulate_exact(fit, n, expand = FALSE, seed = 1, budget = as.numeric(wanted))
  }), wanted)
}

cat("| Fit | `expand = FALSE` | By default | `simulate.ppm` |\n|---|---|---|---|\n")
for (call in fits) {
  fit <- suppressWarnings(eval(call))
  times <- c(
    seconds_of(function(n) simulate_exact(fit, n, expand = FALSE, seed = 1)),
    seconds_of(function(n) simulate_exact(fit, n, seed = 1)),
    seconds_of(function(n) simulate(fit, n, progress = FALSE))
  )
  if (startsWith(times[1], "Refused")) {
    times[1] <- paste0(times[1], with_more_budget(fit))
  }
  if (!valid.ppm(fit)) times[1] <- paste(times[1], "(projected)")
  label <- sub("^ppm\\((.*)\\)$", "\\1", deparse1(call))
  cat(sprintf("| `%s` | %s |\n", label, paste(times, collapse = " | ")))
}
