"""The figures of each kind of work, added to the seismic action of its site."""
