"""Studies of declared models, the MAT model among them."""
