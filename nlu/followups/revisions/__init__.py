"""Corrections of earlier changes."""
