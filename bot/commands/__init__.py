"""The subcommands. Heavy imports stay inside the functions."""
