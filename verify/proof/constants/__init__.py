"""The numbers that the repaired theorem takes from a model, each a proved bound."""
