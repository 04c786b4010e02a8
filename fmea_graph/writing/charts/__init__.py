"""Charts of the methods. Each function takes a result and gives a matplotlib figure."""
