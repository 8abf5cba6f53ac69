"""Finding outliers in a regression with ARIMA errors."""
