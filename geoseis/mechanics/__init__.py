"""Textbook mechanics that the code does not prescribe, as pure numpy functions."""
