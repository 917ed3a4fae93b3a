"""Section 6 of the refinement paper, rerun with a simulated manager who talks to the conversation in text."""
