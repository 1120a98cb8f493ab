"""What jscc-tx, jscc-rx and jscc-monitor share: the places that samples go to and come from."""
