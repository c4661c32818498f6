"""A file for each subcommand of `antlab`. Each imports the heavy libraries only when it runs."""
