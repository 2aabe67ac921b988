"""A project file, and everything that it asks for."""
