"""Between Python and the toolkit: what the API accepts, and the form in which it hands results out."""
