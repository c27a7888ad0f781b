# Defines exact_solve(), and asks the sampler for the statistics of given states.

# Reads a SolveResponse in Protobuf's wire format. Returns each field's bytes, in
# lists by the fields' numbers. All its fields are doubles or have a length.
fields_in <- function(bytes) {
  found <- vector("list", 9L)
  at <- 1
  while (at <= length(bytes)) {
    tag <- as.integer(bytes[at])
    size <- 8
    if (tag %% 8L == 2L) {
      digits <- integer()
      while (length(digits) == 0L || digits[length(digits)] >= 128L) {
        at <- at + 1
        digits <- c(digits, as.integer(bytes[at]))
      }
      size <- sum(digits %% 128L * 128^(seq_along(digits) - 1L))
    }
    found[[tag %/% 8L]] <- c(found[[tag %/% 8L]], list(bytes[at + seq_len(size)]))
    at <- at + size + 1
  }
  found
}

# Decodes a packed list of sint32.
signed_in <- function(bytes) {
  digits <- as.integer(bytes)
  number <- cumsum(c(1L, digits < 128L))[seq_along(digits)]
  folded <- rowsum(digits %% 128L * 128^(sequence(tabulate(number)) - 1L),
                   number)[, 1L]
  unname(ifelse(folded %% 2 == 0, folded / 2, -(folded + 1) / 2))
}

# `states` is a list of messages Sample.
ask_to_solve <- function(model, fields, states, options, run) {
  options <- c(options, seeded_options(run), repeated("states", states))
  on.exit(end_progress(run))
  found <- fields_in(.Call(C_solve, current_sampler(),
                           encode(model, fields, options),
                           run$tick))
  numbers <- lapply(found[c(1:3, 5:6)], function(pieces) {
    bytes <- as.raw(unlist(pieces))
    readBin(bytes, "double", length(bytes) / 8, endian = "little")
  })
  texts <- lapply(found[7:9], function(pieces) {
    `Encoding<-`(vapply(pieces, rawToChar, ""), "UTF-8")
  })
  stats::setNames(
    c(numbers, texts, list(if (!is.null(found[[4L]])) signed_in(found[[4L]][[1L]]))),
    c("log_partition", "standard_error", "marginals", "log_probabilities",
      "statistics", "names", "notes", "warnings", "levels")
  )
}

# Returns the sampler's statistics of lists of x, y and mark, with a row for each.
measure <- function(model, fields, patterns) {
  answer <- ask_to_solve(model, fields, patterns, list(statistics = TRUE),
                         new_run(0))
  matrix(answer$statistics, ncol = length(answer$names), byrow = TRUE,
         dimnames = list(NULL, answer$names))
}

exact_solve <- function(model, ..., states = NULL, path_samples = NULL,
                        budget = NULL, seed = NULL) {
  check_model_name(model)
  if (is.data.frame(states)) states <- as.matrix(states)
  if (!is.null(states) && is.null(dim(states))) states <- t(states)
  # As in exact_sample()'s result, the first index is the state.
  rows <- if (length(states) > 0L) matrix(aperm(states), ncol = nrow(states))
  answer <- ask_to_solve(
    model, fields_of(model, list(...)),
    lapply(seq_len(NROW(states)), function(i) list(values = rows[, i])),
    list(path_samples = path_samples), new_run(0, seed, budget)
  )
  for (text in answer$warnings) warning(gsub("`", "", text), call. = FALSE)
  names <- if (length(answer$names) > 0L) answer$names
  if (length(dim(states)) == 2L && !is.null(names) && !is.null(colnames(states)) &&
        !identical(colnames(states), names)) {
    refuse("the columns of states must be the sites, in this order: ",
           toString(names))
  }
  is_estimate <- length(answer$standard_error) > 0L
  list(log_partition = answer$log_partition, is_estimate = is_estimate,
       standard_error = if (is_estimate) answer$standard_error,
       marginals = if (length(answer$levels) > 0L) {
         matrix(answer$marginals, ncol = length(answer$levels), byrow = TRUE,
                dimnames = list(names, answer$levels))
       },
       log_probabilities = answer$log_probabilities)
}
