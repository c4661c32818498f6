"""Starting the web server."""
