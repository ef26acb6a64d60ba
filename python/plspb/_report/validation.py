"""The short report on a second cohort."""

from plspb._report import answer
from plspb._report.html import render
from plspb._report.pictures import draw_all
from plspb._report.predictions import prediction_sketches
from plspb._report.repeat import Origin
from plspb._studies.second_cohort import SecondCohort
from plspb._support.messages import count
from plspb._support.text import figure
from plspb._version import __version__
from plspb._words import tasks, verdict
from plspb._words.summary import describe_table

PROVISO = (
    "This is a validation only if none of these samples, or their subjects, trained the model."
)


def headline(cohort: SecondCohort) -> str:
    return verdict.headline(cohort.verdict, cohort.model.schema, cohort.held_out.assessment)


def in_training(cohort: SecondCohort) -> str:
    """What the model's own cross-validation had promised."""
    if (assessment := cohort.model.assessment) is None:
        return ""
    first = assessment.measures[0]
    return (
        f"In training, the cross-validated {first.label} was {figure(first.value)}, against "
        f"{figure(first.baseline)} for the baseline."
    )


def render_validation(cohort: SecondCohort, notes: list[str], origin: Origin) -> str:
    model, held_out = cohort.model, cohort.held_out
    sketches = prediction_sketches(held_out, model.schema)
    return render(
        "validation.html",
        origin.front,
        cohort=cohort,
        model=model,
        answer=answer,
        headline=headline(cohort),
        trained_on=describe_table(model.schema, model.n_samples),
        in_training=in_training(cohort),
        proviso=PROVISO,
        tally=tasks.tally(model.task, model.task.response.tally(held_out.y)),
        pictures=draw_all({"prediction": sketches}, 1)["prediction"],
        methods=_methods(cohort, origin.preparation),
        notes=notes,
        origin=origin,
    )


def _methods(cohort: SecondCohort, preparation: tuple[str, ...]) -> str:
    model, held_out = cohort.model, cohort.held_out
    if cohort.overlaps:
        return ""
    results = "; ".join(
        f"{row.label}: {row.value} (95% interval {row.interval}), against {row.baseline}"
        for row in answer.measure_rows(held_out.assessment)
        if row.decides
    )
    said = (
        f"The {model.options.search.title} model ({answer.size(model)}), fitted on "
        f"{count(model.n_samples, 'sample')}, was applied unchanged to "
        f"{count(len(held_out.ids), 'other sample')} with plspb {__version__}, and compared with "
        f"{cohort.baseline}. {results[0].upper()}{results[1:]}."
    )
    return " ".join((*preparation, said))
