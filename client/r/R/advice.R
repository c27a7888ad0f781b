# Words simulate_exact()'s refusal of a model that is beyond reach. The model's
# parameters are not the user's to change, so it looks for a window or a budget
# that works.

# A smaller window is tried with this budget, which keeps the search quick.
budget_of_a_search <- 2e8
# No budget of more than about a day a sample is advised.
most_advised_budget <- 4e14

# The function `problem_on` returns the problem on a window, with a free boundary.
advise <- function(refusal, problem, run, problem_on) {
  windows <- problem$windows
  if (!is.null(problem$hierarchy)) {
    fail(paste0(
      "This hierarchical model is beyond exact reach; a smaller w with ",
      "expand = FALSE, or a larger budget, may work.\nWhat a type costs depends on ",
      "the points of the earlier ones, so do not simply call again: that would ",
      "favour easy patterns.\n", reason_in(refusal)
    ), budget_spent)
  }
  ways <- budget_advice(conditionMessage(refusal))
  seconds <- NULL
  if (windows$expanded || windows$periodic) {
    seconds <- seconds_a_sample(problem_on(windows$shown), run$budget, run)
    change <- if (windows$expanded) "expand = FALSE" else "periodic = FALSE"
    ways <- c(if (is.numeric(seconds)) {
      sprintf(paste("%s would work, at about %.2g s a sample: that is the model on",
                    "its own window, with a free boundary"), change, seconds)
    } else {
      sprintf("%s with %s", change, budget_advice(seconds))
    }, ways)
  }
  if (!is.numeric(seconds) &&
        is.null(c(problem$fields[["points"]], problem$given))) {
    ways <- c(ways, window_advice(windows$shown, run, problem_on))
  }
  fail(paste0(
    "This model is beyond exact reach",
    if (windows$expanded) " on the wider window that spatstat uses", ".\n",
    paste(sprintf("- %s.\n", ways), collapse = ""),
    if (length(ways) > 0L) "- Or else, ",
    "simulate.ppm() and rmh() give approximate samples.\n", reason_in(refusal)
  ), budget_spent)
}

reason_in <- function(refusal) {
  paste("The sampler's reason:",
        sub(", so no entropy was spent.*", "", conditionMessage(refusal)))
}

# Tries ever larger boxes round a place in the window's middle, until one fails.
window_advice <- function(window, run, problem_on) {
  middle <- centroid.owin(window)
  if (!inside.owin(middle$x, middle$y, window)) middle <- incircle(window)
  advice <- NULL
  for (share in 2^-(6:1)) {
    half <- share * sidelengths(Frame(window)) / 2
    # The box that is printed must be the one that was tried.
    ends <- round(c(middle$x + c(-1, 1) * half[1L], middle$y + c(-1, 1) * half[2L]),
                  1 - floor(log10(min(half))))
    box <- owin(ends[1:2], ends[3:4], unitname = unitname(window))
    seconds <- tryCatch(
      seconds_a_sample(problem_on(intersect.owin(window, box)),
                       min(run$budget, budget_of_a_search), run),
      error = function(failure) NULL
    )
    if (!is.numeric(seconds)) break
    ends <- format(ends, digits = 15, trim = TRUE, drop0trailing = TRUE)
    text <- sprintf("owin(c(%s), c(%s))", toString(ends[1:2]), toString(ends[3:4]))
    if (!is.subset.owin(box, window)) {
      text <- sprintf("intersect.owin(W, %s), where W is its window now,", text)
    }
    advice <- sprintf(paste("w = %s with expand = FALSE would work,",
                            "at about %.2g s a sample"),
                      text, seconds)
  }
  advice
}

# The sampler's refusal names any budget that its pilots have shown would do.
budget_advice <- function(message) {
  found <- regmatches(message, gregexec(
    "budget ([0-9]e[+][0-9]+) [(]([^)]*) a sample[)]", message
  ))[[1L]]
  if (length(found) == 0L) {
    return(NULL)
  }
  least <- found[, which.min(as.numeric(found[2L, ]))]
  if (as.numeric(least[2L]) <= most_advised_budget) {
    sprintf("budget = %s should work, at %s a sample", least[2L], least[3L])
  }
}
