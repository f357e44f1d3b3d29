"""icefem against physical tests and solid models: docs/experiments.md."""
