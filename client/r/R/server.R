# Gets samples from a daemon, by running the command `readonce` and reading its CSV.

draw_remotely <- function(model, fields, n, run) {
  if (!nzchar(Sys.which("readonce"))) {
    refuse("server needs the command readonce on the PATH; install it, or ",
           "leave out server")
  }
  # The layout is the same here as there, and takes no entropy to learn.
  header <- draw(model, fields, 0, new_run(0, 0, run$budget))$header
  header$source <- run$server
  files <- tempfile(fileext = c(".textproto", ".csv", ".log"))
  on.exit(unlink(files))
  is_option <- names(fields) %in% request_options
  own <- structure(fields[!is_option], placement = attr(fields, "placement"))
  request <- rawToChar(encode(model, own, NULL, as_text = TRUE))
  writeLines(sub("^model \\{(.*)\\}\\s*$", "\\1", request), files[1L])
  flags <- c(spec = files[1L], output = files[2L], server = run$server,
             count = sprintf("%.0f", max(n, 1)), budget = run$budget,
             receipt = run$receipt,
             unlist(fields[is_option]))
  flags <- flags[names(flags) != "statistics"]
  words <- c(rbind(paste0("--", chartr("_", "-", names(flags))), shQuote(flags)),
             if (isTRUE(fields[["statistics"]])) "--statistics")
  status <- system2("readonce", c("sample", "--quiet", words),
                    stderr = files[3L])
  if (status != 0L) {
    fail(paste(readLines(files[3L]), collapse = "\n"),
         if (status == 5L) budget_spent else 1L)
  }
  rows <- utils::read.csv(files[2L])
  list(header = header, samples = samples_in(rows[rows$index < n, ], header))
}

samples_in <- function(rows, header) {
  if (length(header$low) == 0L) {
    return(unname(t(as.matrix(rows[1L + seq_len(prod(header$shape))]))))
  }
  # A sample with no points is one row of NA.
  columns <- setdiff(names(rows), c("index", "name"))
  lapply(unname(split(rows[columns], rows$index)), function(points) {
    lapply(points[!is.na(points$x), , drop = FALSE], as.numeric)
  })
}
