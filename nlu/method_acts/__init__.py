"""The acts of the methods that explore and explain plans."""

from nlu.method_acts import explaining, exploring, files, goals, preferences, resilience

ACTS = (*explaining.ACTS, *exploring.ACTS, *files.ACTS, *goals.ACTS, *preferences.ACTS, *resilience.ACTS)
