"""What several use cases share: finding by name, scoring lines, and reporting an edit."""
