source("helpers.R", local = TRUE)

# A trend that is a function. Its wrong twin keeps every sample under the bound.
steep <- rmhmodel(cif = "poisson", par = list(beta = 2), w = owin(),
                  trend = function(x, y) exp(4 * x - 2 * y))
integral <- 2 * (exp(4) - 1) / 4 * (1 - exp(-2)) / 2
expect_true(has_mean(sapply(simulate_exact(steep, 3000), npoints), integral))
twin <- steep
twin$trend <- readonce:::bound_on_pixels(steep$trend, owin(), 32L)$bound
expect_false(has_mean(sapply(simulate_exact(twin, 3000), npoints), integral))

steep$trend <- function(x, y) as.numeric(x < 0.25)
expect_error(simulate_exact(steep), "as.im")
steep$trend <- function(x, y) max(x, 0.2)
expect_error(simulate_exact(steep), "for each x and y")

# On a torus with a hole, neighbours reach across the seam.
torus <- rmhmodel(cif = "strauss", par = list(beta = 30, gamma = 0.2, r = 0.2),
                  w = owin())
hole <- ppp(0.3, 0.3, window = owin(c(0, 0.4), c(0.2, 0.6)))
free <- setminus.owin(owin(), Window(hole))
residuals <- sapply(
  simulate_exact(torus, 1000, expand = FALSE, periodic = TRUE, x.cond = hole),
  function(pattern) {
    places <- runifpoint(50, free)
    Window(places) <- owin()
    close <- rowSums(crossdist(places, pattern, periodic = TRUE) < 0.2)
    npoints(pattern) - 1 - 30 * area(free) * mean(0.2^close)
  }
)
expect_true(has_mean(residuals, 0))

# Two discs of an area-interaction overlap as those of Penttinen's model do.
discs <- rmhmodel(cif = "areaint", par = list(beta = 1, eta = 20, r = 0.25),
                  w = disc(0.5, npoly = 1024))
far <- sapply(simulate_exact(discs, 3000, points = 1,
                             x.cond = data.frame(x = 0, y = 0)),
              function(pattern) sqrt(pattern$x[2]^2 + pattern$y[2]^2))
z <- (1:1000 - 0.5) / 1000
weights <- z * 20^(2 / pi * (acos(z) - z * sqrt(1 - z^2)))
expect_true(fits_law(tabulate(ceiling(far * 20), 10), colSums(matrix(weights, 100))))

items <- c("sad", "sleep", "worry")
graph <- matrix(c(0, 1, -0.5, 1, 0, 0.3, -0.5, 0.3, 0), 3,
                dimnames = list(items, items))
thresholds <- c(sad = 0.2, sleep = -0.6, worry = 0.4)
follows_ising <- function(samples, responses, held = c(NA, NA, NA), delta = 0) {
  states <- as.matrix(expand.grid(responses, responses, responses))
  energy <- rowSums(states %*% graph * states) / 2 + states %*% thresholds -
    delta * rowSums(states^2)
  allowed <- apply(states, 1, function(s) all(s == held, na.rm = TRUE))
  key <- function(rows) apply(rows, 1, toString)
  fits_law(table(factor(key(samples), key(states))), exp(0.7 * energy) * allowed)
}
for (responses in list(c(0L, 1L), c(1, -1), -1:1, c(-0.5, 0, 1.5),
                       c(sqrt(2), -1, 1 / pi))) {
  samples <- IsingSampler(5000, graph[, 3:1], rev(thresholds), 0.7,
                          responses = responses, delta = 0.4)
  expect_true(follows_ising(samples, responses, delta = 0.4))
  expect_identical(colnames(samples), items)
}
held <- rbind(c(NA, 1, NA), c(0, NA, NA))
samples <- IsingSampler(6000, Matrix::Matrix(graph, sparse = TRUE), thresholds,
                        0.7, constrain = held[rep(1:2, 3000), ], seed = 1)
expect_true(is.integer(samples))
expect_true(follows_ising(samples[c(TRUE, FALSE), ], 0:1, held[1, ]))
expect_true(follows_ising(samples[c(FALSE, TRUE), ], 0:1, held[2, ]))
# One seed must not tie the groups together.
expect_true(cor.test(samples[c(TRUE, FALSE), 3],
                     samples[c(FALSE, TRUE), 3])$p.value > threshold)
expect_inherits(IsingSampler(2, graph, 0, method = "direct"), "data.frame")
expect_error(IsingSampler(1, graph, c(sad = 0, sleep = 0, woe = 0)), "worry")
expect_error(IsingSampler(1, graph, 0, constrain = c(2, NA, NA)), "responses")

expect_error(IsingSampler(1, graph, c(worry = 3)), "each of the 3")
expect_equal(IsingSampler(1, 0 * unname(graph), c(a = -Inf, b = -99, c = -99),
                          constrain = c(c = 1))[1, ], c(a = 0, b = 0, c = 1))
sorted <- data.frame(item = rev(items), h = c(99, -99, -99))[3:1, ]
expect_equal(exact_sample("ising", weights = graph, thresholds = sorted)[1, ],
             c(sad = -1, sleep = -1, worry = 1))
path <- data.frame(a = c(0, 1, 0), b = c(1, 0, 1), c = c(0, 1, 0),
                   row.names = c("a", "b", "c"))
expect_equal(exact_sample("spanning-tree", graph = path[c(2, 1, 3), ])[1, ],
             c(b = -1, a = 0, c = 0))

# A grid's rows and columns stay where they are.
fields <- matrix(0, 6, 3)
fields[cbind(1:6, c(1, 2, 3, 3, 1, 1))] <- 100
colours <- exact_sample("potts", 4, grid = c(2, 3), beta = 0, fields = fields)
expect_equal(colours[4, , ], rbind(0:2, c(2, 0, 0)))

edges <- data.frame(weight = c(1, 1e-50, 1), to = c("b", "c", "a"),
                    from = c("a", "b", "c"))
expect_equal(exact_sample("spanning-tree", graph = edges, root = "c")[1, ],
             c(a = 2, b = 0, c = -1))
expect_warning(exact_sample("autonormal", graph = cbind(1:2, 2:3)), "count from 1")

upper <- as.im(function(x, y) 1 * (y > 3), owin(c(0, 1), c(2, 4)), dimyx = 2)
pattern <- exact_sample("hybrid", beta = 50, intensity = upper,
                        hardcore = list(radius = 0.05))[[1]]
expect_true(pattern$n > 0 && all(pattern$y > 3) && min(nndist(pattern)) >= 0.05)
expect_equal(ncol(exact_sample("hardcore", beta = 9, radius = 0.1,
                               window = "1x1x1")[[1]]), 3)
expect_error(exact_sample("straus", beta = 1), "did you mean strauss")
expect_error(exact_sample("ising", gird = 3), "did you mean grid")
expect_error(exact_sample("markov", matrix = "chain.csv"), "read it first")
