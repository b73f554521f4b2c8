"""Positions for vertices and routes for completion edges."""
