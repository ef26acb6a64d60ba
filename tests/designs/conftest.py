import pytest

import plspb


@pytest.fixture(params=[{}, {"deflate": True}, {"max_parts": 3}], ids=["pls", "deflated", "short"])
def search(request):
    return request.param | {"max_balances": 4, "n_repeats": 2}


@pytest.fixture
def reopened(tmp_path):
    def save_and_load(model):
        plspb.save(model, tmp_path / "model.json")
        return plspb.load(tmp_path / "model.json")

    return save_and_load
