"""From a problem to its answer. Start at `solve.py`."""
