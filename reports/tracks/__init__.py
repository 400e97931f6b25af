"""A wave history as JSON, text, CSV and figures. Roads count from 1 here."""
