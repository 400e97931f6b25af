"""Figures. A `scene.Figure` is laid out once, and then written as SVG or as TikZ."""
