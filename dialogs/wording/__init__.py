"""Figures, changes and plans in a manager's words."""
