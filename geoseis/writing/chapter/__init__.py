"""A chapter as it is drafted, and as Word or HTML."""
