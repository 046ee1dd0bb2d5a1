"""What a claim means for every n, with all that it calls, such as `case.mean`."""
