"""The ways to assess risk, and the inputs that only they need."""
