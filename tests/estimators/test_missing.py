import numpy as np
import pytest
from sklearn.model_selection import KFold, cross_val_predict

import plspb
from plspb import PLSPBRegressor, PLSPBWarning, ZeroReplacer
from support import count_table, random_table


def blanked(table, share=0.1):
    return table.mask(np.random.default_rng(0).random(table.shape) < share)


def test_the_error_names_both_remedies():
    with pytest.raises(ValueError, match=r'missing="not-detected".*missing="impute"'):
        ZeroReplacer().fit(blanked(random_table()[0]))


def test_not_detected_is_a_zero():
    X = blanked(random_table()[0])
    with pytest.warns(PLSPBWarning, match=f"Took {X.isna().sum().sum()} missing cells"):
        replaced = ZeroReplacer(missing="not-detected").fit_transform(X)
    np.testing.assert_array_equal(replaced, ZeroReplacer().fit_transform(X.fillna(0)))


def test_imputation_respects_ratios_and_the_scale_of_a_sample():
    scale = np.random.default_rng(1).lognormal(0, 3, (40, 1))
    X = random_table()[0] * 0 + scale * np.geomspace(0.01, 50, 12)
    replacer = ZeroReplacer(missing="impute").fit(blanked(X))
    np.testing.assert_allclose(replacer.transform(blanked(X)), X, rtol=1e-4)
    noisy = blanked(random_table()[0])
    filled = replacer.fit_transform(noisy)
    np.testing.assert_array_equal(filled[noisy.notna()], noisy.to_numpy()[noisy.notna()])
    np.testing.assert_allclose(replacer.fit_transform(noisy * scale), filled * scale)


@pytest.mark.parametrize("zeros", ["replace", "bayes", "pseudocount"])
def test_imputation_is_learned_within_each_fold_and_is_saved(zeros, tmp_path):
    X, y = count_table()
    X, options = blanked(X).assign(never=np.nan), {"missing": "impute", "zeros": zeros}
    model = PLSPBRegressor(2, cv=KFold(5), **options).fit(X, y)
    held_out = cross_val_predict(PLSPBRegressor(2, cv=None, **options), X, y, cv=KFold(5))
    assert model.cv_results_["error"][2] == pytest.approx(np.sqrt(np.mean((held_out - y) ** 2)))
    plspb.save(model, tmp_path / "model.json")
    np.testing.assert_array_equal(plspb.load(tmp_path / "model.json").predict(X), model.predict(X))
