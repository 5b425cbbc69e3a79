"""What every peer script shares: a JSON request in, a JSON answer out, and timing."""

import json
import statistics
import sys
import time


def serve(**jobs):
    """Calls the function that the request's "job" names, with its other fields as arguments."""
    request = json.load(sys.stdin)
    answer = jobs[request.pop("job")](**request)
    print("\n" + json.dumps(answer))


def timed(work):
    """The result of one call, and its seconds."""
    start = time.perf_counter()
    result = work()
    return result, time.perf_counter() - start


def median_seconds(work, repeats=3):
    return statistics.median(timed(work)[1] for _ in range(repeats))
