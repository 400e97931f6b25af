"""Prove claims. Nothing here searches, and nothing here gives a verdict."""
