"""Claims that users bring: reading them from a file, and checking that they are well formed."""
