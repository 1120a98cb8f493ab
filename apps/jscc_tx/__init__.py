"""jscc-tx: sends a file, or the test pattern, as bursts."""
