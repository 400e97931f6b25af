"""Claims about a few states of one model, and the assumptions that proofs for a general V make of it."""
