"""jscc-reproduce: the figures of the four papers."""
