"""The sentence of every finding, and the words for numbers and names."""
