"""The controller, its undo command, and the analysis of each revision."""
