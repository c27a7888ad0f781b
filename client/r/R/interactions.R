# Translates the interactions of spatstat's rmhmodel into the sampler's models.
# Each interaction becomes one or more "parts", and several parts make a hybrid.

# spatstat writes NA for an interaction that is absent.
or_else <- function(value, otherwise) {
  value[is.na(value)] <- otherwise
  value
}

strauss_part <- function(gamma, radius, hard_radius = 0) {
  hard_radius <- or_else(hard_radius, 0)
  if (is.na(radius) || is.na(gamma) || gamma == 1) {
    return(list(hardcore = list(radius = hard_radius)))
  }
  check_repels(gamma)
  if (hard_radius == 0) {
    return(list(strauss = list(gamma = gamma, radius = radius)))
  }
  list(strauss_hard = list(gamma = gamma, radius = radius,
                           hard_radius = hard_radius))
}

geyer_parts <- function(gamma, radius, saturation) {
  parts <- Map(function(gamma, radius, saturation) {
    if (is.na(gamma) || is.na(radius)) {
      return(strauss_part(1, 0))
    }
    # With no saturation, each close pair counts twice.
    if (saturation == Inf) {
      return(strauss_part(gamma^2, radius))
    }
    list(geyer = list(gamma = gamma, radius = radius, saturation = saturation))
  }, gamma, radius, saturation, USE.NAMES = FALSE)
  unlist(parts, recursive = FALSE)
}

# The types are in the model's order, whatever the matrices call them.
types_part <- function(gammas, radii, hard_radii = NULL, is_hierarchy = FALSE) {
  radii[which(gammas == 1)] <- NA
  gammas[is.na(radii)] <- NA
  check_repels(if (is_hierarchy) diag(gammas) else gammas)
  matrices <- list(gammas = gammas, radii = radii)
  matrices$hard_radii <- hard_radii
  list(multi_strauss = lapply(lapply(matrices, unname), matrix_fields))
}

steps_part <- function(factors, steps) {
  if (is.null(steps)) {
    steps <- stats::knots(factors)
    factors <- factors(c(0, steps[-length(steps)]))
  }
  check_repels(factors)
  list(pair_piece = list(steps = steps, factors = factors))
}

check_repels <- function(factors) {
  if (any(factors > 1, na.rm = TRUE)) {
    fail(sprintf(paste(
      "no exact method is known to readonce for pairs that attract, and this",
      "model has a pair's factor of %.3g; fit Geyer() or AreaInter() instead"
    ), max(factors, na.rm = TRUE)), budget_spent)
  }
}

# Returns the parts for one of spatstat's conditional intensity functions, each
# under its model's name.
parts_of_cif <- function(cif, par, is_hierarchy) {
  r <- par[["r"]]
  switch(
    cif,
    poisson = strauss_part(1, 0),
    hardcore = strauss_part(1, 0, par$hc),
    strauss = strauss_part(par$gamma, r),
    straush = strauss_part(par$gamma, r, par$hc),
    straussm = types_part(par$gamma, par$radii),
    straushm = types_part(par$gamma, par$iradii, par$hradii, is_hierarchy),
    multihard = types_part(par$hradii * NA, par$hradii * NA, par$hradii),
    geyer = ,
    badgey = geyer_parts(par$gamma, r, par$sat),
    triplets = list(triplets = list(gamma = or_else(par$gamma, 1),
                                    radius = or_else(r, 0))),
    lookup = steps_part(par[["h"]], r),
    dgs = list(dgs = par["rho"]),
    diggra = list(diggle_gratton = par[c("delta", "rho", "kappa")]),
    sftcr = list(softcore = par[c("sigma", "kappa")]),
    areaint = list(area_interaction = list(eta = par$eta,
                                           radius = or_else(r, 0))),
    penttinen = list(penttinen = list(gamma = or_else(par$gamma, 1),
                                      radius = or_else(r, 0))),
    fiksel = {
      check_repels(exp(par[["a"]] * exp(-par$kappa * par$hc)))
      list(fiksel = list(radius = r, hard_radius = par$hc, kappa = par$kappa,
                         a = par[["a"]]))
    },
    fail(paste0("readonce has no exact method for the interaction ", cif,
                "; use simulate() for an approximate sample"), budget_spent)
  )
}

parameters_of <- function(model) {
  if (length(model$cif) == 1L) list(model$par) else model$par
}

# Returns a beta for each type, or one for all. rmhmodel() folds a hybrid's Poisson
# parts into C.beta, and leaves them out of `par`.
betas_of <- function(model) {
  betas <- if (length(model$cif) == 1L) list(model$C.beta) else model$C.betalist
  if (any(lengths(betas) == 0L)) {
    betas <- lapply(parameters_of(model), `[[`, "beta")
  }
  as.numeric(Reduce(`*`, betas))
}

# Returns the name of the sampler's model, and the fields of its interaction.
# `types` is the number of types.
interaction_of <- function(model, types) {
  parts <- unlist(Map(parts_of_cif, model$cif, parameters_of(model),
                      !is.null(model$hierarchy), USE.NAMES = FALSE),
                  recursive = FALSE)
  if (types > 1L && !"multi_strauss" %in% names(parts)) {
    none <- matrix(NA_real_, types, types)
    parts <- c(parts, types_part(none, none))
  }
  if (length(parts) == 1L) {
    return(list(model = names(parts), fields = parts[[1L]], parts = parts))
  }
  list(model = "hybrid", fields = parts, parts = parts)
}
