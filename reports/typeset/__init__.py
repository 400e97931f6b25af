"""Formulas, numbers and text in the paper's notation, as MathML and as LaTeX."""
