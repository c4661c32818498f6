"""What the Study page rests on: a visitor's study in the background, the presets, and the table in words."""
