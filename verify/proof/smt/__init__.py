"""Questions to z3, on a budget and with a record."""
