"""Self-contained HTML reports, and the tables that go with them."""
