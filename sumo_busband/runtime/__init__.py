"""The clock, threads and compiling: what the searches share."""
