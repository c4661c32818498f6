"""A file for each page, and for each panel of the live page."""
