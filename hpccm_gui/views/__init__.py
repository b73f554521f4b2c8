"""The two canvases: the drawing and the book."""
