"""Forecasts of real outbreaks from their first rows, against the rows that followed."""
