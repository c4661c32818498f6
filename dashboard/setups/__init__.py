"""What to run: a set-up, its link, the preset studies, and the caps on all three."""
