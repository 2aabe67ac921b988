"""The drawing of a section."""
