"""The algorithm on one graph, step by step."""
