"""Proofs of H1 to H6, of the lemmas of §2 to §4, and of Def. 3.2 and (P1) for APRSOM."""
