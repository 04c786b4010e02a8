"""What our exchange formats hold, for the code that reads them and the code that writes them."""
