"""The claims, as data. Each module has `claims(shape)` and imports nothing heavy, so `list` is quick."""
