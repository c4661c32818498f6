"""What users write themselves: rules, measures and problems, as plain Python."""
