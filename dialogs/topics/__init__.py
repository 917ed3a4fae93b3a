"""One module for each thing that a manager can talk about. Each takes a `Turn` and an act."""
