import mpmath
import pytest
from hypothesis import HealthCheck, settings

from stepcheck.judging.settings import EXAMPLES, SEED, Settings

settings.register_profile(
    "quick", derandomize=True, database=None, deadline=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("quick")


def pytest_addoption(parser):
    parser.addoption("--examples", type=int, default=EXAMPLES, help="points drawn for each step of the paper")
    parser.addoption("--seed", type=int, default=SEED, help="seed of the search in each step of the paper")


@pytest.fixture
def search_settings(request):
    return Settings(request.config.getoption("examples"), request.config.getoption("seed"))


@pytest.fixture(autouse=True)
def _default_precision():
    with mpmath.workdps(15):
        yield
