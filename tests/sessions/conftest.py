import pytest

from tests.support.service import Service


@pytest.fixture
def service(database_url):
    service = Service(database_url)
    yield service
    service.sessions.database.close()
