"""The batch engine: claims over arrays, the worst cases met, and the way from those to a witness."""
