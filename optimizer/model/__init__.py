"""The two-stage stochastic MILP, in Pyomo. Each module adds one part's rows and criteria to a `Model`."""
