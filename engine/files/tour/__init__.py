"""Files of cities: their layouts, their writer, and a reading in words. `kind.py` lists them."""
