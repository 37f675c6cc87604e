# Run hammer from R. This file needs no packages.
#
#   source("hammer.R")
#   results <- hammer("stochastic", "great", n = 500)
#   results$stochastic
#
# Each named argument becomes a flag, so first_age = 2 becomes --first-age 2. TRUE turns a switch
# on, and a vector repeats its flag. A named list gives keys with their values, as in
# set = list(fecundity.cycle_years = 2) and vary = list(lifespan.observed = c(28, 36)).
# A data frame can take the place of a table, and a nested list can take the place of a stock file.
#
# The value is a named list with a data frame for each table. draws = TRUE adds the data frame
# draws. Any text for an assessment model, and any stock file, is in attr(results, "text"). So are
# the tables that format = "latex" prints. Add out = "folder" to keep the files and the report.
#
# If R cannot find hammer, give its full path with options(hammer.program = "...").
hammer <- local({
  is_plain_c <- function() .Platform$OS.type == "unix" && !any(unlist(l10n_info()[c("UTF-8", "Latin-1")]))

  # In the C locale, R would write a letter with an accent as a code such as <U+00F3>.
  as_utf8 <- function(text) {
    if (is_plain_c() && length(text)) Encoding(text) <- sub("unknown", "UTF-8", Encoding(text))
    enc2utf8(text)
  }
  for_system <- function(text) {
    if (is_plain_c() && length(text)) text <- `Encoding<-`(as_utf8(text), "unknown")
    text
  }
  read_text <- function(path) readLines(for_system(path), encoding = "UTF-8", warn = FALSE)
  write_text <- function(lines, path) {
    writeLines(lines, path, useBytes = TRUE)
    path
  }

  as_text <- function(values) {
    if (!is.numeric(values)) return(as_utf8(as.character(values)))
    text <- vapply(values, format, "", digits = 15, scientific = FALSE, decimal.mark = ".")
    ifelse(is.na(values), NA, text)
  }

  as_yaml <- function(value) {
    if (is.null(value)) return("null")
    if (is.list(value) || length(value) != 1 || !is.null(names(value)) || inherits(value, "AsIs")) {
      items <- vapply(unname(as.list(value)), as_yaml, "")
      if (is.null(names(value))) return(paste0("[", paste(items, collapse = ", "), "]"))
      keys <- vapply(names(value), as_yaml, "")
      return(paste0("{", paste0(keys, ": ", items, collapse = ", "), "}"))
    }
    if (is.na(value)) return("null")
    if (is.numeric(value) || is.logical(value)) return(tolower(as_text(value)))
    paste0('"', gsub("\n", "\\\\n", gsub('(["\\\\])', "\\\\\\1", as_text(value))), '"')
  }

  as_csv <- function(table) {
    cells <- function(values) ifelse(is.na(values), "", paste0('"', gsub('"', '""', as_text(values)), '"'))
    c(paste(cells(names(table)), collapse = ","), do.call(paste, c(unname(lapply(table, cells)), sep = ",")))
  }

  # Text is passed as it is, so that "0.12 (0.01)" means what it means in a file.
  as_setting <- function(value) {
    is_text <- is.character(value) && length(value) == 1 && is.null(names(value))
    if (is_text) as_text(value) else as_yaml(value)
  }

  as_pairs <- function(flag, value) {
    unlist(lapply(seq_along(value), function(i) {
      own <- value[[i]]
      text <- if (flag == "set") as_setting(own)
        else if (flag != "vary") as_text(own)
        else if (is.list(own) && !is.null(names(own))) as_setting(own)
        else paste(vapply(unname(as.list(own)), as_setting, ""), collapse = ",")
      if (nzchar(names(value)[i])) paste0(as_text(names(value)[i]), "=", text) else text
    }))
  }

  # Return the words for one argument. A data frame or a stock is first saved under the name stem.
  as_words <- function(flag, value, stem) {
    if (is.data.frame(value)) return(write_text(as_csv(value), paste0(stem("table"), ".csv")))
    if (flag %in% c("", "base", "gl") && is.list(value) && !is.null(names(value))) {
      return(write_text(as_yaml(value), paste0(stem("stock"), ".yaml")))
    }
    if (flag %in% c("set", "vary", "column", "where", "unit", "missing") && !is.null(names(value))) {
      return(as_pairs(flag, value))
    }
    if (is.list(value) && !is.null(names(value))) return(as_yaml(value))
    if (is.list(value)) return(unlist(lapply(value, as_words, flag = flag, stem = stem)))
    text <- as_text(value)
    is_home <- grepl("^~($|[/\\\\])", text)
    text[is_home] <- as_utf8(path.expand(for_system(text[is_home])))
    text
  }

  # The record lists the files of this run, so the files of an earlier run are not read.
  files_of <- function(folder) {
    record <- read_text(file.path(folder, "run.json"))
    listed <- record[-seq_len(match('  "files": [', record))]
    listed <- listed[seq_len(match(TRUE, startsWith(listed, "  ]")) - 1)]
    files <- gsub('^ *"|",?$', "", listed)
    escapes <- gregexpr("(\\\\u[0-9a-f]{4})+|\\\\.", files)
    regmatches(files, escapes) <- lapply(regmatches(files, escapes), vapply, function(escape) {
      if (!startsWith(escape, "\\u")) return(substring(escape, 2))
      codes <- strtoi(strsplit(escape, "\\u", fixed = TRUE)[[1]][-1], 16L)
      intToUtf8(codes, allow_surrogate_pairs = TRUE)
    }, "")
    files
  }

  # A column becomes numbers only if every cell is written as hammer writes a number.
  read_table <- function(path, text_columns) {
    table <- utils::read.csv(for_system(path), colClasses = "character", na.strings = "",
      check.names = FALSE, encoding = "UTF-8")
    number <- "^-?(0|[1-9][0-9]{0,14})([.][0-9]+)?(e[-+][0-9]+)?$"
    for (j in seq_along(table)) {
      # hammer puts an apostrophe before text that a spreadsheet would run as a formula.
      column <- sub("^'( *[-=+@\t\r])", "\\1", table[[j]])
      filled <- column[!is.na(column)]
      table[[j]] <- if (names(table)[j] %in% text_columns) column
        else if (all(grepl(number, filled))) utils::type.convert(column, as.is = TRUE)
        else if (all(filled %in% c("true", "false"))) column == "true"
        else column
    }
    table
  }

  function(.command, ...) {
    program <- path.expand(getOption("hammer.program", "hammer"))
    if (!nzchar(Sys.which(program))) {
      stop("R cannot find hammer. Give its full path with options(hammer.program = ...).", call. = FALSE)
    }
    scratch <- tempfile("hammer")
    dir.create(scratch)
    on.exit(unlink(scratch, recursive = TRUE))
    stem <- function(name) {
      count <- length(list.files(scratch, paste0("^", name)))
      file.path(scratch, if (count) paste0(name, "-", count + 1) else name)
    }

    given <- list(...)
    flags <- if (is.null(names(given))) rep("", length(given)) else gsub("[_.]", "-", names(given))
    has_tables <- !.command %in% c("check", "help", "init", "schema", "stocks") && !isTRUE(given[["list"]])
    if (isTRUE(given[["draws"]])) given[["draws"]] <- file.path(scratch, "draws.csv")
    options <- inputs <- character()
    values <- list()
    for (i in seq_along(given)) {
      if (length(given[[i]]) == 0 || identical(given[[i]], FALSE)) next
      words <- as_words(flags[i], given[[i]], stem)
      if (flags[i] == "") {
        inputs <- c(inputs, words)
        next
      }
      values[[flags[i]]] <- words
      options <- c(options, paste0("--", flags[i], if (!isTRUE(given[[i]])) paste0("=", words)))
    }
    folder <- values[["out"]]
    if (has_tables && is.null(folder)) {
      folder <- file.path(scratch, "results")
      options <- c(options, paste0("--out=", folder), if (is.null(values[["document"]])) "--no-figures")
    }

    # The inputs follow "--", so that no name is read as a flag.
    words <- for_system(c(.command, options, "--", inputs))
    streams <- file.path(scratch, c("stdout", "stderr"))
    status <- suppressWarnings(system2(program, shQuote(words), stdout = streams[1], stderr = streams[2]))
    messages <- read_text(streams[2])
    is_warning <- startsWith(messages, "warning: ")
    is_note <- startsWith(messages, "note: ")
    is_of_scratch <- grepl(file.path(scratch, "results"), messages, fixed = TRUE) |
      grepl(file.path(scratch, "draws.csv"), messages, fixed = TRUE)
    for (text in messages[is_note & !is_of_scratch]) message(text)
    for (text in messages[is_warning]) warning(sub("^warning: ", "", text), call. = FALSE)
    if (status == 3) stop("A warning is not accepted, and the run is strict.", call. = FALSE)
    if (status != 0) {
      stop(paste(sub("^error: ", "", messages[!is_warning & !is_note]), collapse = "\n"), call. = FALSE)
    }
    if (!has_tables) {
      writeLines(read_text(streams[1]))
      return(invisible(list()))
    }

    files <- files_of(folder)
    paths <- paste0(as_utf8(folder), "/", files)
    names(paths) <- sub("[.]csv$", "", sub(".*/", "", files))
    text_columns <- c("stock", "species", "region", "series", "variant", "scenario", "stage", "run", "header")
    # A table of species keeps the user's own columns, and those that were text stay text.
    if (.command == "batch") for (table in Filter(is.data.frame, given)) {
      is_text <- vapply(table, function(column) is.character(column) || is.factor(column), NA)
      text_columns <- c(text_columns, as_text(names(table)[is_text]))
    }
    tables <- c(paths[endsWith(files, ".csv")], draws = values[["draws"]])
    results <- lapply(tables, read_table, text_columns)
    texts <- paths[startsWith(files, "exports/") | endsWith(files, ".yaml")]
    if (length(texts)) attr(results, "text") <- lapply(texts, read_text)
    if (!is.null(values[["format"]])) attr(results, "text")$printed <- read_text(streams[1])
    results
  }
})
