"""A problem of one's own that has one option to choose for each of n things. Its ants are compiled."""
