"""Seeds for tasks, drawn beforehand so that no result depends on the workers."""

from __future__ import annotations

from typing import Any

from sklearn.utils import check_random_state


def spawn_seeds(random_state: Any, n_seeds: int) -> list[int]:
    return [int(seed) for seed in check_random_state(random_state).randint(2**31 - 1, size=n_seeds)]
