"""The use cases: read from the store, analyse, apply a change set."""
