"""Searches and filters of models whose regime changes."""
