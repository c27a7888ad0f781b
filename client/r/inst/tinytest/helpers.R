options(readonce.progress = FALSE)
use_set_seed()
set.seed(1)

# The project's chance of a false alarm in one statistical check.
threshold <- 1e-7

# Pearson's test of `observed` counts against `weights`. Cells that expect few
# are pooled, and one that expects none must be empty.
fits_law <- function(observed, weights) {
  expected <- sum(observed) * weights / sum(weights)
  rare <- expected < 20
  if (any(observed[expected == 0] > 0)) {
    return(FALSE)
  }
  pool <- function(counts) c(counts[!rare], sum(counts[rare]))
  terms <- (pool(observed) - pool(expected))^2 / pmax(pool(expected), 20)
  stats::pchisq(sum(terms), length(terms) - 1, lower.tail = FALSE) > threshold
}

has_mean <- function(values, mean) {
  stats::t.test(values, mu = mean)$p.value > threshold
}

# Georgii, Nguyen and Zessin: the count has the mean of the conditional
# intensity's integral. `h` is a pair's factor at a distance.
count_less_intensity <- function(pattern, beta, h) {
  places <- runifpoint(50, Window(pattern))
  factors <- apply(h(crossdist(places, pattern)), 1L, prod)
  npoints(pattern) - beta * area(pattern) * mean(factors)
}
