"""The junction solvers that can be put under test."""
