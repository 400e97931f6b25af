"""Results in a notebook. Loading this package tells `model.display` what each kind looks like."""

from reports.notebook import displays, rows

__all__ = ["displays", "rows"]
