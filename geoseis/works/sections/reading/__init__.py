"""A section from its file, and from the tables that it names."""
