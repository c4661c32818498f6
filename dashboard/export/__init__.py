"""Pages that need no server: a race as one HTML file, and the lessons as a static site."""
