"""What a course hands out or uploads: its folder, the kit, and the Gradescope bundle."""
