"""Fast, exact ARIMA, threshold and GARCH models for pandas time series."""
