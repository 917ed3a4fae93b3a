"""Reads a typed list of needs and quotes. It has a shape of its own, and names that the problem does not have yet."""
