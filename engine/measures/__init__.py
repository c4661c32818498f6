"""What is measured in each cycle."""
