"""Fills the acts that ask something: look-ups, reasons, and comparisons of plans and scenarios."""
