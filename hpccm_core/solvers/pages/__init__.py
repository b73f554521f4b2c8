"""Stack and queue layouts with the fewest pages. docs/pages.md tells how the parts work together."""
