"""What writes the manual's generated parts: the reference, the sketches, the pictures and the site."""
