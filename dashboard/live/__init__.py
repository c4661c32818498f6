"""The live view: a route that serves frames, and the browser component that paints them."""
