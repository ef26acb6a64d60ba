"""Parts of a model that a new table lacks: how much of each balance they are, and what to do."""

import pandas as pd

from plspb._model.record import FittedBalances
from plspb._support.messages import count, listing, notify
from plspb._support.wording import option

_MOST_ABSENT = 0.9  # of the parts in use; beyond it the table names its parts otherwise
_MOST_NAMED = 4  # balances


def absent_from(model: FittedBalances, columns: pd.Index) -> pd.DataFrame:
    """A row for each absent part of each balance. Either side has half of a balance's weight."""
    members = model.balances.to_frame()[["balance", "side", "part"]]
    n_on_side = members.groupby(["balance", "side"])["part"].transform("size")
    absent = members.assign(share=0.5 / n_on_side)[~members["part"].isin(columns)]
    return absent.reset_index(drop=True)


def with_all_parts(model: FittedBalances, X: pd.DataFrame, absent_as_zero: bool) -> pd.DataFrame:
    """Refuses a table that lacks parts of the balances, unless they are to be taken as zeros."""
    absent, parts = absent_from(model, X.columns), model.schema.parts
    names = pd.unique(absent["part"])
    shares = absent.groupby("balance", sort=False)["share"].sum().head(_MOST_NAMED)
    lacks = (
        f"The table lacks {len(names):,} of the {count(len(model.used), 'part')} in the balances: "
        f"{listing(names)}. They are {', '.join(f'{s:.0%} of {b}' for b, s in shares.items())}. "
    )
    if len(names) > _MOST_ABSENT * len(model.used):
        raise ValueError(lacks + "Name its parts as the training table does.")
    if len(names) and not absent_as_zero:
        raise ValueError(
            lacks + "Check that they have no other name there. If they were looked for and not "
            "found, give " + option("absent_as_zero", True) + "."
        )
    if not absent_as_zero or not len(added := parts[~parts.isin(X.columns)]):
        return X
    taken = f"Took {count(len(added), 'absent part')} as not detected."
    doubt = " The larger those shares, the less the predictions can be trusted."
    notify([lacks + taken + doubt if len(names) else f"{taken} None is in a balance."])
    return pd.concat([X, pd.DataFrame(0.0, X.index, added)], axis=1)
