"""The clock, threads, compiling, and whole files in and out."""
