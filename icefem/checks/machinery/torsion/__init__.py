"""The torsional response of a lumped shaft line to ice. Only `records` is free of numpy."""
