"""How the appendix's lines are decided: a search of their cells, and proofs over an abstraction of APRSOM."""
