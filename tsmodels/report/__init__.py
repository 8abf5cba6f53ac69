"""Summaries as text, HTML and LaTeX, from plain numbers. Internal but for `Summary`."""
