"""Hamiltonian path completion and upward book embeddings with the fewest crossings."""
