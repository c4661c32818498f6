"""Files of cities: TSPLIB, lists of points and tables of distances."""
