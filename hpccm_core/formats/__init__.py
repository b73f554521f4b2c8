"""Graph files and projects."""
