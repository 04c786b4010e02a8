"""One method a file, each pure: records in, numbers out."""
