"""Messages carry the options that they name, so that each front spells them its own way."""

import pickle

import pytest

import plspb
from plspb._support.wording import option, phrase, spell
from support import count_table


def test_an_error_carries_its_option_through_a_worker():
    with pytest.raises(ValueError, match='such as zeros="replace"') as raised:
        plspb.PLSPB(zeros="error").fit(*count_table())
    error = pickle.loads(pickle.dumps(raised.value))
    assert error.args[0].options == ["zeros"]
    assert spell(error, "cli").endswith("such as --zeros replace.")


def test_only_the_marked_pieces_are_spelled_anew():
    message = "'None' zeros=" + option("cv", None) + option("deflate", True) + phrase("f", r="g")
    assert spell(message, "r") == "'None' zeros=cv=NULLdeflate=TRUEg"
    assert spell("max_parts=" + option("max_parts", 6), "cli") == "max_parts=--max-parts 6"
