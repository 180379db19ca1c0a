"""What the drafting forms share: fields from the models' columns, and services' refusals."""

from collections.abc import Mapping
from typing import Any

from django import forms
from django.utils.html import format_html

from licensing.core import limits
from licensing.core.errors import Problem, Refused
from licensing.filings.columns import Choice, Column, Flag
from licensing.filings.typed import TypedField

_UNSURE = [("", "I don't know: work it out for me"), ("yes", "Yes"), ("no", "No")]


def field_for(column: Column, **options: Any) -> forms.Field:
    if isinstance(column, Flag) and column.null:
        widget = forms.RadioSelect(choices=_UNSURE)
        wording = {"label": column.label, "help_text": column.help_text}
        return TypedField(column, widget=widget, required=False, **wording | options)
    field = column.formfield(**options)
    assert field
    if isinstance(column, Choice) and isinstance(field, forms.ChoiceField):
        unset = [] if column.has_default() else [("", "")]
        field.choices = [*unset, *column.labels.items()]
    return field


def radios_for(
    column: Column, labels: Mapping[str, str], required: str, hints: Mapping[Any, str]
) -> forms.ChoiceField:
    """A choice with a line on each option. `required` is the error when none is chosen."""
    option = '<span>{}<span class="hint option-hint">{}</span></span>'
    return forms.ChoiceField(
        label=column.label,
        help_text=column.help_text,
        choices=[(code, format_html(option, label, hints[code])) for code, label in labels.items()],
        widget=forms.RadioSelect,
        error_messages={"required": required},
    )


def upload_field(label: str, help_text: str, most_bytes: int) -> forms.FileField:
    """The readers judge the file, an empty one too."""
    return forms.FileField(
        label=label,
        help_text=f"{help_text} At most {most_bytes // limits.MB} MB.",
        required=False,
        allow_empty_file=True,
        widget=forms.FileInput({"data-most-bytes": most_bytes}),
    )


class DraftForm(forms.Form):
    def refuse(self, refusal: Refused) -> None:
        """Show each of a service's problems beside the field that it names."""
        for problem in refusal.problems:
            self.place(problem)

    def place(self, problem: Problem) -> None:
        self.add_error(self.field_at(problem.field), problem.message)

    def field_at(self, path: str) -> str | None:
        name = path.rpartition(".")[2].partition("[")[0]
        return next((n for n in (path.replace(".", "_"), name) if n in self.fields), None)


class SharedForm(DraftForm):
    """Shows an answer that was saved after its page opened, before that can be overwritten."""

    def watch(self, columns: Mapping[str, Column]) -> None:
        self._watched = {name: column for name, column in columns.items() if name in self.fields}
        for name in self._watched:
            self.fields[name].show_hidden_initial = True

    def clean(self) -> None:
        self.data, changed = dict(self.data.items()), self.changed_data
        for name, column in self._watched.items():
            bound, stored = self[name], self.initial.get(name) or column.read(None)
            opened_with = self.data.get(bound.html_initial_name, "")
            if all(bound.field.has_changed(stored, each) for each in (opened_with, bound.data)):
                saved = column.show(stored) or "nothing"
                self.add_error(
                    name, f"Meanwhile this was saved as “{saved}”. Check it, and save again."
                )
                text = str(stored) if isinstance(stored, bool) else column.as_text(stored)
                self.data[bound.html_initial_name] = text
                if name not in changed:
                    self.data[name] = text
