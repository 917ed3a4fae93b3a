"""Reads a message against the last turn, as an answer, a repeat, a correction or a list of quotes."""
