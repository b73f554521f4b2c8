"""From an order to the book and the solution, and the verifier of results."""
