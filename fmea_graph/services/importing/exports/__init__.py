"""Takes our own exports back: into the project that they came from, or into another."""
