import pytest


def marked_long(*values):
    """Parameters that the default run leaves out."""
    return [pytest.param(value, marks=pytest.mark.long) for value in values]
