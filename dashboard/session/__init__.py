"""What the server keeps for each visitor: the race, the study and the instance being edited."""
