"""Figures as text: SVG, TikZ and Ipe."""
