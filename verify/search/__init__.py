"""What all searches share: keeping leads, shrinking them, and following them to a witness."""
