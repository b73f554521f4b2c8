"""From an embedding to the best order of its vertices."""
