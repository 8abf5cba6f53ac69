"""ARMA and threshold theory: parameters in, no data."""
