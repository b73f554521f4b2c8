"""Figures through Qt: on the screen, as PNG and as PDF."""
