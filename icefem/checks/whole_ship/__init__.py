"""What a class asks of a ship beyond the checks of its areas."""
