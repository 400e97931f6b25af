"""Support for the claims about wave histories: their cases, their search and their proofs."""
