"""Inputs: scenario and model files, the enumerator of Cases A, B and C, and Hypothesis strategies."""
