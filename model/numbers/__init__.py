"""Number back ends behind the one interface that the solvers are written against."""
