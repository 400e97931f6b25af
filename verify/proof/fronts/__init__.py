"""Claims about fronts that meet on a road, and about returning waves."""
