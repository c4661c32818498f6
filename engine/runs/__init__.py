"""One run: solve(), stepping and rewinding, the history, and saved runs."""
