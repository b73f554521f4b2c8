"""Tools, which choose a gesture at each press, the gestures, and what lies under the pointer."""
