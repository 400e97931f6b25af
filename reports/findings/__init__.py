"""What the verdicts of a run add up to. Nothing here knows a verdict in advance."""
