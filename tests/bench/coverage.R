# Holds fit_exact()'s intervals and errors against the truth, and against those of
# the pseudolikelihood, over simulated data sets.
suppressMessages({
  library(spatstat)
  library(readonce)
})
options(readonce.progress = FALSE)

sets <- 200
cat("| Model | Coefficient | Covered by 95% intervals | RMS error ",
    "| That of `ppm` |\n|---|---|---|---|---|\n", sep = "")
for (case in list(list(200, 0.3, "border"), list(250, 0.2, "none"))) {
  truth <- log(unlist(case[1:2]))
  fits <- lapply(seq_len(sets), function(i) {
    data <- exact_sample("strauss", beta = case[[1]], gamma = case[[2]],
                         radius = 0.05,
                         seed = i)[[1]]
    rough <- ppm(data ~ 1, Strauss(0.05), correction = case[[3]], nd = 128)
    exact <- fit_exact(rough, precision = 0.05, seed = i)
    cbind(covered = abs(coef(exact) - truth) < qnorm(0.975) *
            sqrt(diag(vcov(exact))),
          exact = (coef(exact) - truth)^2, rough = (coef(rough) - truth)^2)
  })
  means <- Reduce(`+`, fits) / sets
  cat(sprintf("| beta %g, gamma %g, `%s` | log %s | %.1f%% | %.3f | %.3f |\n",
              case[[1]],
              case[[2]], case[[3]], c("beta", "gamma"), 100 * means[, 1],
              sqrt(means[, 2]), sqrt(means[, 3])), sep = "")
}
