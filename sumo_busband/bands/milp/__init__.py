"""The published band models as one mixed-integer programme in Pyomo, and the solvers that take it."""
