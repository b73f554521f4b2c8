"""The drawing and the book. Each is a `Canvas`, which is a `LinkedView`, which is a `Viewport`."""
