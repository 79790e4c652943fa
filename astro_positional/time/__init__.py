"""Timekeeping on astropy's `~astropy.time.Time`."""
