"""The mathematics: flux models, number back ends, Riemann problems and APRSOM."""
