"""The parsers of the files that hold samples with headers. Each notes what it finds in a
Recording."""
HEADER = "its header"
