# Samples spatstat's hierarchical fits: HierStrauss, HierHard and HierStraussHard.
# Their types come in an order, and each is a Gibbs process given the earlier ones.

is_hierarchical <- function(fit) identical(fit$interaction$family$name, "hierpair")

# Returns the multitype Strauss rmhmodel that has the fit's parameters, with its
# `hierarchy`. Only the matrices' entries from an earlier type to a later count.
hierarchical_rmhmodel <- function(fit, window, control) {
  if (control$fixing != "none" || !is.null(control$x.cond)) {
    refuse("a hierarchical fit takes no points and no x.cond, since a condition on ",
           "a later type would change the law of the earlier ones")
  }
  own <- fit$interaction
  counts <- own$par$archy$relation
  symmetric <- function(values) {
    if (is.null(values)) values <- counts * NA_real_
    ifelse(counts, values, t(values))
  }
  slopes <- stats::coef(fit)[fit$internal$Vnames[!fit$internal$IsOffset]]
  gammas <- symmetric(own$interpret(slopes, own)$param$gammas)
  radii <- own$par[[if (is.null(own$par$radii)) "iradii" else "radii"]]
  # rmhmodel() goes by the name. It would refuse an earlier type that attracts a
  # later one, so it does not see that.
  disguised <- fit
  disguised$interaction <- utils::modifyList(own, list(
    name = "Multitype Strauss Hardcore process",
    par = list(iradii = symmetric(radii), hradii = symmetric(own$par$hradii)),
    interpret = function(...) list(param = list(gammas = pmin(gammas, 1))),
    valid = function(...) TRUE
  ))
  model <- rmhmodel(disguised, w = window, verbose = FALSE, control = control)
  model$par$gamma <- gammas
  model$hierarchy <- order(colSums(counts))
  model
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
