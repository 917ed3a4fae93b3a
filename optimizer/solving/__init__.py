"""From a problem to a plan: matrices, the search, and the worker processes that it runs in."""
