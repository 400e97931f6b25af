"""What travels without the report: counterexamples as HTML, LaTeX or a script, and a wave history."""
