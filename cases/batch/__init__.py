"""The case enumerator over arrays: equilibria and reaching waves of every cell, many at once."""
