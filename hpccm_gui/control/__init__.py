"""The controller, its undo commands, and the analysis of each revision."""
