"""Wave-front tracking on networks (§5), and the returning waves of a history (§5.1)."""
