"""The report of a direct analysis, and its other files."""
