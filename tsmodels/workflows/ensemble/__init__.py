"""Forecasts pooled from several models."""
