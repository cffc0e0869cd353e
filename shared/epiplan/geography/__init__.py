"""States, counties, their boundaries and the distances between them."""
