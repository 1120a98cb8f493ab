"""The programs jscc-demo, jscc-monitor, jscc-plot, jscc-rx and jscc-tx, and what they share.

This package is private: anything in it may change from one release to the next.
"""
