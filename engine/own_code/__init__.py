"""A user's own functions: calling and checking them, telling them apart, and sending them to workers."""
