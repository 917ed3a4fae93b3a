"""Turns a message, the problem's names and the open question into acts."""
