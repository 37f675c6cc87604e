# Run hammer from R. This file needs no packages.
#
#   source("hammer.R")
#   results <- hammer("stochastic", "great", n = 500)
#   results$stochastic
#
# Each named argument becomes a flag, so first_age = 2 becomes --first-age 2. TRUE turns a switch
# on, and a vector repeats its flag. A data frame can take the place of a table's file name.
#
# The value is a named list with a data frame for each table. Any text for an assessment model, and
# any stock file, is in attr(results, "text"). So are the tables that format = "latex" prints.
# Add out = "folder" to keep the files and the report.
#
# If R cannot find hammer, give its full path with options(hammer.program = "...").
hammer <- function(.command, ...) {
  program <- getOption("hammer.program", "hammer")
  if (!nzchar(Sys.which(program))) {
    stop("R cannot find hammer. Give its full path with options(hammer.program = ...).", call. = FALSE)
  }
  scratch <- tempfile("hammer")
  dir.create(scratch)
  on.exit(unlink(scratch, recursive = TRUE))

  given <- list(...)
  flags <- if (is.null(names(given))) rep("", length(given)) else gsub("[_.]", "-", names(given))
  words <- .command
  for (i in seq_along(given)) {
    value <- given[[i]]
    if (is.data.frame(value)) {
      path <- file.path(scratch, if (i == 1) "table.csv" else paste0("table-", i, ".csv"))
      utils::write.csv(value, path, row.names = FALSE, na = "", fileEncoding = "UTF-8")
      value <- path
    }
    if (is.numeric(value)) value <- vapply(value, format, "", digits = 15, scientific = FALSE, decimal.mark = ".")
    if (length(value) == 0 || identical(value, FALSE)) next
    words <- c(words, if (flags[i] == "") as.character(value)
      else if (isTRUE(value)) paste0("--", flags[i])
      else paste0("--", flags[i], "=", value))
  }
  has_tables <- !.command %in% c("check", "init", "schema", "stocks")
  folder <- given[["out"]]
  if (has_tables && is.null(folder)) {
    folder <- file.path(scratch, "results")
    words <- c(words, paste0("--out=", folder), "--no-figures")
  }

  streams <- file.path(scratch, c("stdout", "stderr"))
  status <- suppressWarnings(system2(program, shQuote(words), stdout = streams[1], stderr = streams[2]))
  read_text <- function(path) readLines(path, encoding = "UTF-8", warn = FALSE)
  messages <- read_text(streams[2])
  is_warning <- startsWith(messages, "warning: ")
  is_note <- startsWith(messages, "note: ")
  for (text in messages[is_note & !grepl(file.path(scratch, "results"), messages, fixed = TRUE)]) message(text)
  for (text in messages[is_warning]) warning(sub("^warning: ", "", text), call. = FALSE)
  if (status != 0) {
    stop(paste(sub("^error: ", "", messages[!is_warning & !is_note]), collapse = "\n"), call. = FALSE)
  }
  if (!has_tables) {
    writeLines(read_text(streams[1]))
    return(invisible(list()))
  }

  # The record lists the files of this run, so the files of an earlier run are not read.
  record <- read_text(file.path(folder, "run.json"))
  listed <- record[-seq_len(match('  "files": [', record))]
  listed <- listed[seq_len(match(TRUE, startsWith(listed, "  ]")) - 1)]
  files <- gsub('^ *"|",?$', "", listed)

  read_table <- function(name) {
    table <- utils::read.csv(file.path(folder, name), colClasses = "character", na.strings = "",
      check.names = FALSE, encoding = "UTF-8")
    is_name <- names(table) %in% c("stock", "species", "region", "series", "variant", "scenario",
      "stage", "run", "header")
    for (j in seq_along(table)) {
      # hammer puts an apostrophe before text that a spreadsheet would run as a formula.
      column <- sub("^'( *[-=+@\t\r])", "\\1", table[[j]])
      table[[j]] <- if (is_name[j]) column else utils::type.convert(column, na.strings = "", as.is = TRUE)
      if (!is_name[j] && all(column %in% c("true", "false"))) table[[j]] <- column == "true"
    }
    table
  }
  names(files) <- sub("[.]csv$", "", basename(files))
  results <- lapply(files[endsWith(files, ".csv")], read_table)
  texts <- files[startsWith(files, "exports/") | endsWith(files, ".yaml")]
  if (length(texts)) attr(results, "text") <- lapply(texts, function(name) read_text(file.path(folder, name)))
  if (!is.null(given[["format"]])) attr(results, "text")$printed <- read_text(streams[1])
  results
}
