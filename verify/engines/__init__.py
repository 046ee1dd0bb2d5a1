"""Ways of running a claim. They know no claim by name."""
