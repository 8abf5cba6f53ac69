# R's side of the benchmarks: JSON tasks on standard input, JSON answers on standard output.
now <- function() as.numeric(Sys.time())

fit <- function(task) {
  seasonal <- list(order = task$seasonal[1:3], period = max(task$seasonal[4], 1))
  once <- function(method) arima(task$y, task$order, seasonal, method = method)
  times <- c()
  while (sum(times) <= task$budget) {
    start <- now()
    # The default stops at a non-stationary start, where its users turn to plain ML.
    found <- tryCatch(once("CSS-ML"), error = function(e) once("ML"))
    errors <- sqrt(diag(found$var.coef))
    times <- c(times, now() - start)
  }
  list(seconds = min(times), coefs = I(unname(found$coef)))
}

auto <- function(task) {
  start <- now()
  model <- forecast::auto.arima(ts(task$y, frequency = task$period))
  found <- forecast::forecast(model, task$steps, level = 95)
  list(seconds = now() - start, table = cbind(c(found$mean), c(found$lower), c(found$upper)))
}

job <- get(commandArgs(trailingOnly = TRUE))
tasks <- jsonlite::fromJSON(readLines(file("stdin"), warn = FALSE), simplifyDataFrame = FALSE)
attempt <- function(task) tryCatch(suppressWarnings(job(task)), error = function(e) NULL)
cat(jsonlite::toJSON(lapply(tasks, attempt), auto_unbox = TRUE, digits = NA, null = "null"))
