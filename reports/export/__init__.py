"""Counterexamples in forms that travel without the report: one HTML file, LaTeX, and a Python script."""
