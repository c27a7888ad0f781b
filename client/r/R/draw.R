# Sends requests to the sampler through glue.c, reads the samples, and raises its
# errors as R conditions. A request's "fields" are a named list, in which a list
# is a message.

# This holds an open sampler for each source that has been used.
samplers <- new.env(parent = emptyenv())

# This is READONCE_BUDGET_SPENT in readonce.h. An error with this reason has the
# class readonce_beyond_reach: the model is valid, but cannot be sampled exactly.
budget_spent <- 3L
# This is READONCE_OTHER_RELEASE.
other_release <- 14L

fail <- function(message, reason = 1L) {
  kinds <- c(if (reason == budget_spent) "readonce_beyond_reach",
             if (reason == other_release) "readonce_other_release",
             "readonce_error")
  stop(errorCondition(message, class = kinds))
}

refuse <- function(...) fail(paste0(...))

# Evaluates `work`. In any error, `words` replaces the sampler's names for fields
# by the caller's names for arguments. If the model is beyond reach, the `advice`
# is appended.
in_own_words <- function(work, words, advice = "") {
  withCallingHandlers(work, readonce_error = function(refusal) {
    for (field in names(words)) {
      refusal$message <- gsub(sprintf("\\b%s\\b", field), words[[field]],
                              refusal$message)
    }
    if (inherits(refusal, "readonce_beyond_reach")) {
      refusal$message <- paste0(refusal$message, advice)
    }
    stop(refusal)
  })
}

# Returns the sampler for the option readonce.source, and opens it on first use.
# A forked process goes on using it, with bits of its own.
current_sampler <- function() {
  source <- getOption("readonce.source", "auto")
  if (is.null(samplers[[source]])) {
    config <- sprintf("source { source: %s }", deparse(source))
    samplers[[source]] <- .Call(C_open_sampler, config)
  }
  samplers[[source]]
}

check_count <- function(n, name) {
  if (!is.numeric(n) || length(n) != 1L || !isTRUE(n >= 0 && n %% 1 == 0)) {
    refuse(name, " must be a whole number of at least 0")
  }
}

# Returns a "run": the settings and the progress that all the requests of one call
# share. With a seed, each request takes the next seed_stream, so that they are
# independent.
new_run <- function(total, seed = NULL, budget = NULL, server = NULL,
                    receipt = NULL) {
  run <- new.env(parent = emptyenv())
  if (!is.null(receipt)) run$receipt <- checked_path(receipt)
  run$seed <- seed_of(seed)
  run$requests <- 0
  run$budget <- if (is.null(budget)) getOption("readonce.budget") else budget
  run$server <- server
  run$total <- total
  run$done <- 0
  run$tick <- function() show_progress(run)
  if (!is.null(server) && !is.null(run$seed)) {
    refuse("give seed or server, but not both")
  }
  run
}

# Returns a request, as raw bytes. If the fields come from placed(), the model is
# in their placement. The options are then appended to it, since Protobuf reads two
# binary messages in a row as one. Text cannot be joined so, and gets no options.
encode <- function(model, fields, options, as_text = FALSE) {
  placement <- attr(fields, "placement")
  model_part <- if (!is.null(placement)) .Call(C_placed_request, placement, as_text)
  if (as_text && !is.null(placement)) {
    return(model_part)
  }
  c(model_part, .Call(C_encode, model, c(fields, options), as_text))
}

# Returns the options that the run's next request takes from it.
seeded_options <- function(run) {
  run$requests <- run$requests + 1
  list(budget = run$budget, skip_advice = run$skip_advice, seed = run$seed,
       seed_stream = if (!is.null(run$seed)) run$requests - 1)
}

# Draws `n` samples, and returns them with the stream's `header`. For points,
# `samples` has a list of x, y, z and mark for each. Otherwise it is a matrix with a
# column for each. A prepared model's handle, or a chain, may stand for its fields.
draw <- function(model, fields, n, run, statistics = NULL) {
  if (!is.null(run$server) && is.null(replaying$receipt)) {
    return(draw_remotely(model, fields, n, run))
  }
  options <- c(list(count = if (is.null(run$rows)) max(n, 1),
                    statistics = statistics),
               seeded_options(run), run$rows)
  if (!is.null(run$receipt)) options$recording <- list(warning = run$caveat)
  stream <- if (!is.null(replaying$receipt)) {
    start_replay(model, fields, options)
  } else if (typeof(fields) == "externalptr") {
    .Call(C_start_prepared, fields, .Call(C_encode, "", options, FALSE))
  } else if (inherits(fields, "own_chain")) {
    .Call(C_start_chain, current_sampler(), fields,
          .Call(C_encode, "", options, FALSE))
  } else {
    .Call(C_start, current_sampler(), encode(model, fields, options))
  }
  on.exit({
    .Call(C_finish, stream)
    end_progress(run)
  })
  if (!is.null(run$receipt) && is.null(replaying$receipt)) {
    .Call(C_record, stream, run$receipt)
  }
  header <- .Call(C_header, stream, run$tick)
  if (!isTRUE(run$has_warned)) {
    for (text in header$warnings) warning(text, call. = FALSE)
  }
  run$has_warned <- TRUE
  list(header = header, samples = read_samples(stream, n, header, run))
}

read_samples <- function(stream, n, header, run) {
  is_points <- length(header$low) > 0L
  batches <- list()
  joined <- function() {
    if (is_points) {
      return(as.list(unlist(batches, recursive = FALSE)))
    }
    if (n == 0) matrix(0L, prod(header$shape), 0L) else do.call(cbind, batches)
  }
  left <- n
  count_so_far <- 0
  # A call that sets `as_result` makes its result from these samples alone.
  on.exit(if (left > 0) {
    cut_short$result <- if (count_so_far > 0 && !is.null(run$as_result)) {
      function() run$as_result(list(header = header, samples = joined()))
    }
  })
  while (left > 0) {
    # A batch is about a sixteenth of the samples so far, so that the progress shown
    # stays close to the truth and yet the calls are few.
    most <- min(left, max(1, count_so_far %/% 16), 1e6)
    batch <- .Call(C_next_batch, stream, most, run$tick)
    # Only a replay's length is unknown.
    if (is.null(batch) && is.finite(n)) refuse("the stream ended early")
    if (is.null(batch)) {
      n <- count_so_far
      left <- 0
      break
    }
    batches[[length(batches) + 1L]] <- batch
    count <- if (is_points) length(batch) else ncol(batch)
    left <- left - count
    count_so_far <- count_so_far + count
    run$done <- run$done + count
  }
  joined()
}

# This holds what the last call that was interrupted, or failed, had finished.
cut_short <- new.env(parent = emptyenv())

finished_samples <- function() {
  if (is.null(cut_short$result)) refuse("no call was cut short with samples in hand")
  warning("stopping by the clock can bias these samples, since the one that ",
          "was lost was likelier to be a slow one", call. = FALSE)
  cut_short$result()
}

# Returns the forecast of seconds per sample, or else the sampler's refusal, as text.
# It spends no entropy.
seconds_a_sample <- function(problem, budget, run) {
  options <- list(count = 1, budget = budget, skip_advice = TRUE)
  request <- encode(problem$model, problem$fields, options, as_text = TRUE)
  answer <- tryCatch(.Call(C_estimate, current_sampler(), request, run$tick),
                     readonce_error = conditionMessage)
  end_progress(run)
  if (is.character(answer)) {
    return(answer)
  }
  as.numeric(sub(".*\nseconds_per_sample: (\\S+).*", "\\1", rawToChar(answer)))
}
