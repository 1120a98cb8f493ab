"""Packets from and to other programs, and the receiver that the apps share."""
