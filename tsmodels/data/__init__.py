"""The one door for input: values, time labels, regressors and formulas. Internal."""
