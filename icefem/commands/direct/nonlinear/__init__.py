"""The primary members loaded and unloaded, with plasticity, large deflections and an imperfection."""
