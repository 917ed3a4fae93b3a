"""A problem made from an export of past orders alone."""
