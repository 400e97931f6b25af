"""The lemmas as claims. These modules import nothing heavy."""
