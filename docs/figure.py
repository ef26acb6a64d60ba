"""Draw the README's picture: ``python docs/figure.py``."""

import warnings
from pathlib import Path

from matplotlib.figure import Figure

from plspb import PLSPB, PLSPBWarning, datasets, plots


def main() -> None:
    warnings.simplefilter("ignore", PLSPBWarning)  # that zeros were replaced
    mice = datasets.load_mouse_diet()
    model = PLSPB(1).fit(mice.X, mice.y)
    figure = Figure(figsize=(7.6, 2.9), layout="constrained")
    left, right = figure.subplots(1, 2, width_ratios=(1, 1.2))
    plots.balance_parts(model.balances_, ax=left)
    plots.balance_values(model.transform(mice.X), mice.y, ax=right)
    figure.savefig(Path(__file__).with_suffix(".png"), dpi=130, metadata={"Software": None})


if __name__ == "__main__":
    main()
