"""What is drawn and printed of a project: its diagrams and its report."""
