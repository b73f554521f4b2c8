"""Tools, which choose a gesture at each press, and the gestures."""
