"""Real radios, each driven by a process of its own.

When a device fails, its driver may hang, or throw from a destructor and so abort the program.
Python cannot catch either. So `device_process` runs the driver, the samples go through a pipe, and
`endpoints` watches that process from the app.
"""
