"""Proofs of the appendix's lines, for every model at once."""
