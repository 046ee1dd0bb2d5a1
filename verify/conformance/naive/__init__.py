"""What the code is held to: slow, short, and sharing no logic with smsp_ref."""
