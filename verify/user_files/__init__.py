"""What a user brings: files of conjectures, and an implementation of their own."""
