"""The HTML report. Its templates are in `reports/templates`."""
