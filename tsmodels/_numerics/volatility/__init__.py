"""Variance recursions, their likelihoods, and the search for their maxima."""
