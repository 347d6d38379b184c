"""The steps of the pipeline for one period. Each takes a draft and gives a draft, and every choice is a `select`."""
