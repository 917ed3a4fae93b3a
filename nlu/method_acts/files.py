"""Acts."""

from optimizer.refinements import Statement

ACTS: tuple[type[Statement], ...] = ()
