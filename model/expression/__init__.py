"""The formula language of model files and claims. It is parsed, and never executed."""
