"""What can be read off a message exactly: words, names, quantities and self-corrections."""
