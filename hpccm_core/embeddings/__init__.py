"""Upward planar embeddings: outerplanar, as drawn, or computed."""
