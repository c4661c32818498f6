"""The decisions that tell one ACO algorithm from another, a file for each, with the rules to choose from."""
