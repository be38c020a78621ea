"""Runs a command with its output discarded, and prints its wall time and the peak memory of its largest process."""
import json
import os
import resource
import subprocess
import sys
import time

start = time.perf_counter()
was_stopped = False
try:
    subprocess.run(sys.argv[1:], check=True, stdout=subprocess.DEVNULL, timeout=float(os.environ.get("STOP_AFTER", 0)) or None)
except subprocess.TimeoutExpired:
    was_stopped = True
seconds = time.perf_counter() - start
peak = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss * (1 if sys.platform == "darwin" else 1024)
json.dump(dict(seconds=seconds, megabytes=peak / 1e6, wasStopped=was_stopped), sys.stdout)
