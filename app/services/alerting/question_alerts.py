"""Alerts for the questions that are open on patients' records."""

from collections.abc import Iterator

from app.rules.alerts import Alert, Lead
from app.services.state.picture import Picture


def alerts(picture: Picture) -> Iterator[Alert]:
    for patient in picture.anyone_with("questions"):
        for question in patient.open_questions:
            path = f"patients/{patient.id}/questions/{question.topic}"
            # No alert holds a name, so that question is answered on the sheet, where both can be read.
            choices = () if question.topic == "name" else question.choices
            yield Alert(
                f"ask-{patient.id}-{question.topic}-{question.stamp}",
                f"{patient.label}: {question.text}",
                question.boards,
                urgent=True,
                patient_id=patient.id,
                choices=tuple(Lead(each.label, action=f"{path}/{each.answer}") for each in choices),
            )
