"""Any file, in and out: text in whatever encoding, outputs that appear whole or not at all, and CSV."""
