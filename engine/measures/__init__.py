"""What is measured in each cycle. table.py has the measures, and report.py what they are taken from."""
