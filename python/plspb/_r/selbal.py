"""The original selbal, run by the R that called us. rpy2 would start a second R and crash."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager, nullcontext
from typing import Any

from joblib import parallel_config

from plspb._r.wire import Node, decode, encode
from plspb._searches.selbal_bridge import HOST_R
from plspb._support.messages import notify


@contextmanager
def selbal_in_r(run: Callable[[Node], Node], arguments: dict[str, Any]) -> Iterator[None]:
    """Send the bridge's calls to ``run``, and keep a request that makes any in this process."""

    def call(*values: Any) -> dict[str, list[Any]]:
        result = decode(run(encode(dict(enumerate(values)))))
        if "interrupted" in result:
            raise KeyboardInterrupt
        return {name: v if isinstance(v, list) else [v] for name, v in result.items()}

    specs = [arguments.get("estimator"), *(m["method"] for m in arguments.get("methods") or ())]
    needed = any(map(_is_original, specs))
    if needed and any(o.get("n_jobs") not in (None, 1) for o in map(_options, [arguments, *specs])):
        notify(["The original selbal runs in this R process, so n_jobs was not used."])
    token = HOST_R.set(call)
    try:
        with parallel_config(backend="sequential") if needed else nullcontext():
            yield
    finally:
        HOST_R.reset(token)


def _options(spec: Any) -> dict[str, Any]:
    return (spec.get("options") or {}) if isinstance(spec, dict) else {}


def _is_original(spec: Any) -> bool:
    return bool(spec == "selbal" or _options(spec).get("engine") == "r")
