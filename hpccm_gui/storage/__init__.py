"""What the editor keeps on disk besides projects: preferences and recovery files."""
