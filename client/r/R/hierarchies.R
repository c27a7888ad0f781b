# Samples spatstat's hierarchical fits: HierStrauss, HierHard and HierStraussHard.
# Their types come in an order, and each is a Gibbs process given the earlier ones.

# Returns the types' numbers from first to last, or NULL for any other fit.
hierarchy_of <- function(fit) {
  if (identical(fit$interaction$family$name, "hierpair")) {
    order(colSums(fit$interaction$par$archy$relation))
  }
}

# Returns a fit with the same parameters that rmhmodel() takes for a multitype
# Strauss one. Only the matrices' entries from an earlier type to a later count.
as_multitype_fit <- function(fit) {
  own <- fit$interaction
  counts <- own$par$archy$relation
  symmetric <- function(values) {
    if (is.null(values)) values <- counts * NA_real_
    ifelse(counts, values, t(values))
  }
  fitted <- spatstat.model::fitin(fit)
  gammas <- own$interpret(fitted$coefs[fitted$Vnames[!fitted$IsOffset]], own)
  gammas <- symmetric(gammas$param$gammas)
  own$name <- "Multitype Strauss Hardcore process"
  own$par$iradii <- symmetric(if (is.null(own$par$radii)) own$par$iradii else own$par$radii)
  own$par$hradii <- symmetric(own$par$hradii)
  own$interpret <- function(...) list(param = list(gammas = gammas))
  own$valid <- function(...) TRUE
  fit$interaction <- own
  fit
}

# Returns the fields that sample one type, with the `earlier` points given.
fields_of_type <- function(problem, type, earlier = NULL) {
  fields <- problem$fields
  fields$beta <- fields$beta * (seq_along(problem$types) == type)
  if (length(earlier$x) > 0L) fields$given <- matrix_fields(do.call(cbind, earlier))
  fields
}

draw_by_types <- function(problem, nsim, run) {
  draw_type <- function(type, n, earlier = NULL) {
    done <- run$done
    on.exit(run$done <- done)
    samples <- draw(problem$model, fields_of_type(problem, type, earlier), n, run)
    lapply(samples$samples, `[`, c("x", "y", "mark"))
  }
  lapply(draw_type(problem$hierarchy[1L], nsim), function(sample) {
    for (type in problem$hierarchy[-1L]) {
      sample <- Map(c, sample, draw_type(type, 1, sample)[[1L]])
    }
    run$done <- run$done + 1
    sample
  })
}
