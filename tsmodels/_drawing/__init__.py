"""Plots from plain numbers. Matplotlib is imported only when one is drawn."""
