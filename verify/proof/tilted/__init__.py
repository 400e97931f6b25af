"""Proofs about `tilted`, for a general V. It is APRSOM with other priorities, so it has APRSOM's contract.

`code_proof` says what those priorities are, and `priorities` how far they move with w. `full_exit` is the one
inequality that the tilt is for. `continuity` and `waves` go on from there, and `derivation` leads to claims.
"""
