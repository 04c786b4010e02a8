"""What several use cases share: finding by name, checking typed values, reporting an edit."""
