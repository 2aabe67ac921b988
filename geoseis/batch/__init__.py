"""A table of jobs, computed a block of rows at a time."""
