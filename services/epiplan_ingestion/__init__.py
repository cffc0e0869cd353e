"""Files in, checked and versioned tables out."""
