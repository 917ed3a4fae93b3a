"""Supplier selection under uncertainty."""
