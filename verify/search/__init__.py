"""Find leads, and take each along one path: climb, shrink, follow a family, and have the judge confirm it."""
