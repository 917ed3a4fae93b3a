"""Cost against resilience, after Diessel and Ackermann."""
