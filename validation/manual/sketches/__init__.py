"""The manual's sketches, as SVG on white, so that they read on a light page and a dark one."""
