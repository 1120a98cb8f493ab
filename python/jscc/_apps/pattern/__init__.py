"""Error-rate tests with the test pattern."""
