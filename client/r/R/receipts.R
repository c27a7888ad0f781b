# Defines exact_replay() and exact_check(), which give a receipt's samples again and
# hold a result against them.

# While exact_replay() evaluates a call, this has the receipt that serves its draw.
replaying <- new.env(parent = emptyenv())

checked_path <- function(receipt) {
  if (!is.character(receipt) || length(receipt) != 1L || is.na(receipt)) {
    refuse("receipt must be the name of a file")
  }
  path.expand(receipt)
}

# With no `model`, the receipt says what is drawn.
start_replay <- function(model, fields, options) {
  if (replaying$is_used) refuse("the call draws more than the receipt's run did")
  replaying$is_used <- TRUE
  if (typeof(fields) == "externalptr" || inherits(fields, "own_chain")) {
    refuse("a prepared model or a chain has no receipt to replay")
  }
  expected <- if (is.null(model)) raw() else encode(model, fields, options)
  .Call(C_start_replay, current_sampler(), replaying$receipt, expected)
}

exact_replay <- function(receipt, call) {
  replaying$receipt <- checked_path(receipt)
  replaying$is_used <- FALSE
  on.exit(replaying$receipt <- NULL)
  if (!missing(call)) {
    result <- call
    if (!replaying$is_used) {
      refuse("call must be the call itself, as in simulate_exact(fit, 99), and not ",
             "its result")
    }
    return(result)
  }
  placement <- placed_request(.Call(C_receipt_request, replaying$receipt))
  run <- new_run(Inf, seed = FALSE)
  run$as_result <- result_of(placement$window, placement, unit_of(placement$crs),
                             list())
  run$as_result(draw(NULL, list(), Inf, run))
}

# Returns a vector for each sample of a result, in the sampler's order.
numbers_of <- function(result) {
  if (is.list(result)) {
    return(lapply(unname(result), function(points) {
      if (is.ppp(points)) {
        points <- cbind(points$x, points$y, as.integer(marks(points)) - 1)
      }
      as.numeric(t(points))
    }))
  }
  columns <- matrix(as.numeric(aperm(result)), ncol = nrow(result))
  lapply(seq_len(ncol(columns)), function(i) columns[, i])
}

exact_check <- function(receipt, result, call) {
  if (is.data.frame(result) || is.character(result)) {
    refuse("result must be what the call returned, and not a data frame or a file")
  }
  given <- numbers_of(result)
  has_call <- !missing(call)
  replayed <- tryCatch(
    numbers_of(if (has_call) exact_replay(receipt, call) else exact_replay(receipt)),
    readonce_other_release = function(refusal) {
      if (has_call) stop(refusal)
      .Call(C_check_digests, checked_path(receipt), as.numeric(unlist(given)),
            as.numeric(lengths(given)))
      warning("only the samples' digest is checked: ", conditionMessage(refusal),
              call. = FALSE)
      given
    }
  )
  if (length(given) != length(replayed)) {
    refuse("the receipt has ", length(replayed), " samples, not ", length(given))
  }
  other <- match(FALSE, mapply(identical, given, replayed))
  if (!is.na(other)) {
    refuse("sample ", other, " is not the one that the receipt's run drew")
  }
  invisible(TRUE)
}
