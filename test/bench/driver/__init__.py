"""The parts of run.py, check.py and loosen.py."""
