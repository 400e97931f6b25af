"""Prove a claim about any solver by running its code, and the subject's, on symbols along every path."""
