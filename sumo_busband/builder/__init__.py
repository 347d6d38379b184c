"""A scenario's files from an arterial's numbers.

`corridor_file` reads the numbers into an `Arterial`. That lays out `Streets`, each signal with its `Program`, and
`traffic` puts cars, buses and stops on them and writes the files.
"""
