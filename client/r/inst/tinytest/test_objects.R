# Users' objects, as exact_sample() reads them.
source("helpers.R", local = TRUE)
poisson <- function(n = 1, ...) {
  exact_sample("strauss", n, gamma = 1, radius = 0, ...)
}
window_of <- function(...) Window(poisson(beta = 0, ...)[[1]])

corners <- data.frame(id = 1:4, northing = c(0, 0, 200, 200),
                      easting = c(0, 900, 900, 0))
expect_equal(Frame(window_of(polygon = corners)), owin(c(0, 900), c(0, 200)))
rings <- data.frame(x = c(0, 600, 600, 0, 100, 100, 200),
                    y = c(0, 0, 500, 500, 100, 300, 100),
                    ring = rep(c("outer", "hole"), 4:3))
expect_equal(area(window_of(polygon = rings)), 300000 - 10000)
expect_equal(area(window_of(polygon = split(rings[1:2], rings$ring))),
             300000 - 10000)
expect_error(window_of(polygon = edges(square(2))), "lines are not taken")

# A frame that cuts its pixels.
cut <- owin(c(0.3, 3.4), c(0.6, 3.9))
mask <- as.mask(square(4), dimyx = 4)[cut]
patterns <- rStrauss(10, 1, 0, mask, expand = FALSE, nsim = 200)
expect_true(has_mean(sapply(patterns, npoints), 10 * area(cut)))
expect_true(all(sapply(patterns, function(one) all(inside.owin(one, w = cut)))))

feet <- as.im(1, owin(unitname = c("foot", "feet")))
expect_equal(unitname(window_of(intensity = feet)), unitname(feet))
expect_error(window_of(intensity = feet, window = owin(unitname = "km")),
             "foot.*kilometre")
expect_warning(poisson(beta = 1, intensity = rbind(0, 1)), "give the im")
hill <- list(x = c(10, 30), y = c(1, 3, 5), z = rbind(0, c(0, 0, 1)))
expect_true(all(inside.owin(poisson(beta = 9, intensity = hill)[[1]],
                            w = owin(c(20, 40), c(4, 6)))))

expect_error(exact_sample("ising", grid = c(2, 4), beta = 1,
                          thresholds = matrix(0, 4, 2)),
             "(2, 4) or (8); got (4, 2)", fixed = TRUE)
wanted <- rbind(c(1, 0, 0), c(1, 1, 0))
expect_equal(exact_sample("ising", grid = 2:3, beta = 1, responses = 0:1,
                          delta = 99 - 198 * wanted)[1, , ], wanted)
expect_equal(exact_sample("potts", grid = 2:3, beta = 0,
                          fields = 99 * array(c(1 - wanted, wanted),
                                              c(2, 3, 2)))[1, , ], wanted)
types <- matrix(1, 2, 2, dimnames = rep(list(c("oak", "ash")), 2))
trees <- exact_sample("hybrid", beta = c(ash = 50, oak = 0),
                      multi_strauss = list(gammas = types, radii = 0 * types))
expect_equal(unique(as.character(as.data.frame(trees)$mark)), "ash")
expect_equal(as.data.frame(poisson(2, beta = 0)),
             data.frame(sample = 1:2, x = NA_real_, y = NA_real_))

expect_warning(exact_sample("markov", entries = "counts",
                            matrix = table(to = c(1, 2, 1), from = c(1, 1, 2))),
               "transpose")

# The trees of a triangle with weights 1, 2 and 3.
takes_triangle <- function(graph, ...) {
  trees <- exact_sample("spanning-tree", 3000, graph = graph, ...)
  fits_law(table(factor(trees[, 2] + 3 * trees[, 3], c(0, 2, 3))), c(2, 6, 3))
}
expect_true(takes_triangle(cbind(c("r", "r", "x"), c("x", "y", "y"), 1:3)))
for (name in c("igraph", "sf", "spdep", "stars", "terra")) {
  if (!requireNamespace(name, quietly = TRUE)) exit_file(paste("needs", name))
}
graph <- igraph::make_full_graph(3)
expect_true(takes_triangle(igraph::set_edge_attr(graph, "weight", value = 1:3),
                           root = 1))
graph <- igraph::set_edge_attr(graph, "cost", value = 1:3)
expect_true(takes_triangle(graph, edge_weight = "cost"))
expect_warning(exact_sample("autonormal", graph = graph), "cost is not used")
ring <- igraph::set_vertex_attr(igraph::make_ring(3), "name",
                                value = c("3", "1", "2"))
expect_equal(exact_sample("spanning-tree", graph = ring,
                          root = igraph::V(ring)[1])[[1, "3"]], -1)
weights <- spdep::mat2listw(rbind(0:2, c(1, 0, 3), c(2, 3, 0)), c("r", "x", "y"),
                            style = "M")
expect_true(takes_triangle(weights, root = "r"))
island <- structure(list(2L, 1L, 0L), class = "nb", region.id = c("a", "b", "c"))
spins <- exact_sample("ising", 2000, graph = island, beta = 99)
expect_true(all(spins[, "a"] == spins[, "b"]) &&
              has_mean(spins[, "a"] * spins[, "c"], 0))

# Two squares of a kilometre, side by side, and a well in the first.
square_at <- function(x) {
  sf::st_polygon(list(cbind(5e5 + x + c(0, 1e3, 1e3, 0, 0),
                            4e6 + c(0, 0, 1e3, 1e3, 0))))
}
estate <- sf::st_sf(soil = c("clay", "peat"), height = c(70, 9),
                    geometry = sf::st_sfc(square_at(0), square_at(1e3), crs = 32631))
well <- sf::st_centroid(sf::st_geometry(estate)[1])
for (polygon in list(estate, sf::st_bbox(estate), terra::vect(estate))) {
  expect_equal(area(window_of(polygon = polygon)), 2e6)
}
expect_equal(unitname(window_of(window = estate))$singular, "metre")
plots <- sf::st_as_sf(exact_sample("hardcore", 1000, polygon = estate, points = 1,
                                   radius = 300,
                                   given = sf::st_transform(well, 4326)))
expect_error(poisson(beta = 0, polygon = owin(unitname = "m"), project = TRUE),
             "degree")
expect_true(sf::st_crs(plots) == sf::st_crs(estate))
expect_true(abs(min(as.numeric(sf::st_distance(plots, well))) - 310) < 10.1)
expect_true(sf::st_crs(sf::st_as_sf(rHardcore(1e-5, 9, estate, nsim = 2))) ==
              sf::st_crs(estate))

degrees <- sf::st_transform(estate, 4326)
plots <- exact_sample("hardcore", polygon = degrees, strata = "soil", radius = 100,
                      counts = c(peat = 25, clay = 15), project = TRUE)
plots <- sf::st_transform(sf::st_as_sf(plots), 32631)
expect_equal(lengths(sf::st_intersects(estate, plots)), c(15, 25))
expect_equal(c(table(plots$mark)), c(clay = 15, peat = 25))
expect_true(abs(min(dist(sf::st_coordinates(plots))) - 115) < 15.1)
expect_error(exact_sample("hardcore", polygon = degrees, radius = 100, points = 9),
             "in degrees")
expect_error(exact_sample("hardcore", polygon = estate, beta = 0,
                          radius = units::set_units(1, "km")), "kilometre")

# Only the north-east cell is not 0.
raster <- terra::rast(nrows = 2, ncols = 2, xmin = 5e5, xmax = 5.02e5, ymin = 4e6,
                      ymax = 4.002e6, crs = "EPSG:32631", vals = c(0, 1, 0, 0))
for (intensity in list(raster, stars::st_as_stars(raster))) {
  plots <- poisson(points = 50, intensity = intensity)
  expect_true(all(plots[[1]]$x > 5.01e5 & plots[[1]]$y > 4.001e6))
  expect_true(attr(plots, "crs") == sf::st_crs(32631))
}
expect_error(poisson(beta = 0, intensity = c(raster, raster)), "2 layers")
