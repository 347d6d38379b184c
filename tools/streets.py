"""SUMO's own programs, run on generated streets."""

from pathlib import Path

from sumo_busband.sumo import binaries


def run_sumo(program: str, *arguments: object, cwd: Path | None = None) -> str:
    """Run one of SUMO's programs, and return its warnings. Raises RuntimeError if it fails."""
    done = binaries.run(program, [str(argument) for argument in arguments], cwd)
    if done.returncode:
        raise RuntimeError(f"{program} failed: {done.stderr}")
    return done.stderr
