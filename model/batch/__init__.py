"""APRSOM and the interaction functionals over arrays of floats. docs/batch.md is the manual."""
