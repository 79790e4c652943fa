"""Where astropy objects become plain numbers and back, with the checks on what users pass."""
