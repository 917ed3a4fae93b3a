"""Fills the limits on an award."""
