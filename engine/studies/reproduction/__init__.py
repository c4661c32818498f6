"""The papers' experiments as studies, and our results beside theirs."""
