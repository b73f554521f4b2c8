"""The notations in which people type graphs and programs print them. Start at `notations.py`."""
