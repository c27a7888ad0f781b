# Reports the progress of a slow call. While the sampler blocks, it calls
# show_progress() about every 50 ms, which prints nothing for the first 2 s.

show_progress <- function(run) {
  if (!isTRUE(getOption("readonce.progress", TRUE))) {
    return()
  }
  now <- proc.time()[["elapsed"]]
  if (is.null(run$began)) {
    run$began <- now
    run$next_shown <- now + 2
  }
  if (now < run$next_shown) {
    return()
  }
  # A console rewrites one line. A log gets a line now and then.
  run$in_line <- interactive()
  run$next_shown <- now + if (run$in_line) 0.5 else 10
  message(sprintf("%sreadonce: %.0f%s samples after %.0f s",
                  if (run$in_line) "\r" else "", run$done,
                  if (is.na(run$total)) "" else sprintf(" of %.0f", run$total),
                  now - run$began),
          appendLF = !run$in_line)
}

end_progress <- function(run) {
  if (isTRUE(run$in_line)) {
    message("")
    run$in_line <- FALSE
  }
}
