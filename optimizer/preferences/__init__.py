"""Learns what each criterion is worth from choices between two plans (Toffano and others, 2022)."""
