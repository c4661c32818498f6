"""Numbers, gaps and tables in words, the same on the page and in the terminal."""
