import highspy
import pytest


@pytest.fixture(autouse=True)
def fresh_highs_threads():
    """HiGHS fails if asked for another count of threads than its process began with."""
    highspy.Highs.resetGlobalScheduler(True)
