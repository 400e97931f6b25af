"""The proof of the repaired theorem: bounds for one model, facts about APRSOM, and what follows from them."""
