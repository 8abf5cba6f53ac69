"""The ARMA likelihood, the search for its maximum, and the Kalman filter."""
