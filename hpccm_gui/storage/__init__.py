"""What the editor keeps on disk besides projects: preferences, recovery files and the log."""
