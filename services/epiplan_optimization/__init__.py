"""One subpackage for each planning problem, over one solver boundary."""
