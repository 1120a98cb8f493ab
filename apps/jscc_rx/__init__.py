"""jscc-rx: receives a file, or the test pattern, from bursts."""
