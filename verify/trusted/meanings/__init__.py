"""What the words of a claim mean for every n, such as `case.mean` or "every Linear"."""
