"""Files of knapsacks: their layouts, their writers, and a reading in words. `kind.py` lists them."""
