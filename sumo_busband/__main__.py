"""`python -m sumo_busband` is the same as `sumo-busband`."""

from sumo_busband.cli.main import main

if __name__ == "__main__":
    raise SystemExit(main())
