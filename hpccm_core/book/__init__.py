"""Books: from an order to one, from one to its embedding, and the verifiers."""
