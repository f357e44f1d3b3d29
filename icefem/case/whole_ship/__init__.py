"""A ship file: the ship, its areas, and what its class asks beyond them."""
