"""Accelerograms. Each must be a horizontal acceleration against time."""

from .reading import Record, read_recordings, settled
from .text import Recording

__all__ = ["Record", "Recording", "read_recordings", "settled"]
