"""Fills the fields of an act from a clause whose intent is known."""
