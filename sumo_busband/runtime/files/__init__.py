"""Any file, in and out: text in whatever encoding, and outputs that appear whole or not at all."""
