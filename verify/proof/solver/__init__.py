"""The one abstraction of a solver: its code run on symbols, and the contract proved from those runs."""
