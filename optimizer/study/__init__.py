"""The refinement paper's test problems."""
