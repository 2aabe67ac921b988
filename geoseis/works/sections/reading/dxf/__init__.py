"""The lines of a section from a CAD drawing."""
