# Defines exact_chain(), which samples the user's own Markov chain. The library runs
# the chain, and calls back through glue.c.

exact_chain <- function(step, n = 1, bounds = NULL, states = NULL, uniforms = 1,
                        order = NULL, budget = NULL, seed = NULL) {
  check_count(n, "n")
  check_count(uniforms, "uniforms")
  if (!is.function(step)) refuse("step must be a function of a state and u")
  if (is.null(bounds) == is.null(states)) {
    refuse("give either bounds, the least and the greatest state of a monotone ",
           "chain, or states, a list of them all")
  }
  if (!is.null(dim(bounds)) || !is.null(dim(states))) {
    refuse("give the states as a vector or a list, not as a table")
  }
  if (length(bounds) != 2L && length(states) == 0L) {
    refuse("bounds must be two states, as in c(0, 9) or list(least, greatest), ",
           "and states one or more")
  }
  chain <- if (is.null(states)) {
    monotone_chain(step, bounds, if (is.null(order)) is_at_most else order)
  } else {
    listed_chain(step, states)
  }
  run <- new_run(n, seed, budget)
  run$as_result <- function(drawn) {
    # The draw must be over before the states that it kept are read.
    force(drawn)
    result <- chain$states_of(drawn$samples[1L, ])
    attr(result, "source") <- drawn$header$source
    result
  }
  fields <- list(chain$call, min(uniforms, .Machine$integer.max), length(states))
  run$as_result(draw("", structure(fields, class = "own_chain"), n, run))
}

# Returns a state with its numbers as doubles and without names, so that identical()
# takes 1L for 1.
bare_state <- function(state) {
  if (is.list(state)) {
    return(lapply(unname(state), bare_state))
  }
  if (is.numeric(state) || is.logical(state)) as.double(state) + 0 else state
}

is_at_most <- function(one, other) {
  if (length(one) != length(other)) {
    refuse("the step must return a state of the same length as the bounds")
  }
  if (is.list(one)) all(mapply(is_at_most, one, other)) else all(one <= other)
}

# Slots count from 0 in readonce.h.
monotone_chain <- function(step, bounds, order) {
  slots <- c(as.list(bounds), vector("list", 14L))
  kept <- list()
  call <- function(job, which, u) {
    at <- which + 1L
    if (job == "step") {
      for (slot in at) slots[slot] <<- list(step(slots[[slot]], u))
      return(which)
    }
    one <- slots[[at[1L]]]
    switch(job,
           is_same = return(identical(bare_state(one), bare_state(slots[[at[2L]]]))),
           is_at_most = return(isTRUE(order(one, slots[[at[2L]]]))),
           copy = slots[at[2L]] <<- list(one),
           keep = kept[length(kept) + 1L] <<- list(one))
    0L
  }
  states_of <- function(values) {
    states <- kept[seq_along(values)]
    if (is.atomic(bounds)) c(bounds[0L], unlist(states)) else states
  }
  list(call = call, states_of = states_of)
}

listed_chain <- function(step, states) {
  key_of <- function(state) rawToChar(serialize(bare_state(state), NULL, NA))
  keys <- if (is.list(states)) vapply(states, key_of, "") else states
  call <- function(job, which, u) {
    images <- lapply(which + 1L, function(number) step(states[[number]], u))
    found <- if (is.list(states)) {
      match(vapply(images, key_of, ""), keys)
    } else {
      match(unlist(replace(images, lengths(images) != 1L, NA)), keys)
    }
    if (anyNA(found)) {
      refuse("the step returned ",
             toString(deparse(images[is.na(found)][[1L]]), 80L),
             ", which is not among the states; list them all")
    }
    found - 1L
  }
  list(call = call, states_of = function(values) states[values + 1L])
}
