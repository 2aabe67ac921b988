"""Cells, numbers, headers and workbooks as users write them. Nothing here knows of earthquakes."""
