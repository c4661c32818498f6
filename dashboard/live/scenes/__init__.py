"""What the colony picture shows and says. The browser only draws it: every number and sentence is made here."""
