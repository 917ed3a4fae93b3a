import pytest

from tests.services import needs_postgres, new_database


@pytest.fixture(params=["sqlite", pytest.param("postgres", marks=needs_postgres)])
def place(request, tmp_path):
    return tmp_path / "log.sqlite" if request.param == "sqlite" else new_database()
