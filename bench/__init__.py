"""Speed and memory. Each module with a `measure()` yields figures; `make bench` prints them."""
