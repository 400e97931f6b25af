"""Flux models: from a formula to the fundamental diagram in any number back end."""
