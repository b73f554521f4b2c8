"""Plain shapes and positioned text, which feed the screen and every export."""
