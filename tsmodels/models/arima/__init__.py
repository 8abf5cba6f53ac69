"""Linear models: autoregressions, and regressions with ARIMA errors."""
