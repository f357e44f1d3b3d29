"""The direct analysis of an imported mesh."""
