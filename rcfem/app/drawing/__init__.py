"""The elevation and the sections as SVG, which is quick enough to follow the keys."""
