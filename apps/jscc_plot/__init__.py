"""jscc-plot: draws the results of jscc, and protographs."""
