"""The form for a RunSpec, which both planning and scheduling show."""

import asyncio
from collections.abc import Awaitable, Callable, Sequence
from dataclasses import dataclass, field
from typing import Self, TypeVar

from starlette.datastructures import FormData, UploadFile

from epiplan.errors import EpiplanError, InvalidInputError, UnauthenticatedError
from epiplan.studies.model.text import read_model
from epiplan.v1.run_pb2 import RunSpec
from epiplan_web.failures import status_of
from epiplan_web.forms.flags import in_page_terms
from epiplan_web.forms.inputs import Input, at_fault, in_plain_words, inputs_for
from epiplan_web.forms.studies import Study
from epiplan_web.forms.texts import Reading, Texts, model_text, to_texts, typed

T = TypeVar("T")

_COMMON = ("dataset", "previous_run_id", "labels")
_LABELS_HINT = "Your own notes, to find the run by. One “name = value” on each line, such as “meeting = March”."
_FILE_SUFFIX = ":file"
_PREVIOUS_HINT = "The id of an earlier run. The report then says what changed. Default: none."


@dataclass
class SpecForm:
    study: Study
    texts: Texts
    #: By path.
    errors: dict[str, str] = field(default_factory=dict)
    #: Why the API refused it, or why the run that it repeats failed.
    refusal: EpiplanError | None = None

    @classmethod
    def of(cls, study: Study, spec: RunSpec) -> Self:
        return cls(study, to_texts(spec))

    @classmethod
    async def posted(cls, study: Study, form: FormData) -> Self:
        made = cls(study, typed(form.multi_items()))
        for name, file in form.multi_items():
            if isinstance(file, UploadFile) and file.filename:
                path = name.removesuffix(_FILE_SUFFIX)
                try:
                    made.texts[path] = model_text(await asyncio.to_thread(read_model, await file.read(), file.filename))
                except InvalidInputError as error:
                    made.errors[path] = str(error)
        return made

    @property
    def status(self) -> int:
        """Of the page that shows it again."""
        return status_of(self.refusal) if self.refusal else 400 if self.errors else 200

    async def submit(self, send: Callable[[], Awaitable[T]]) -> T | None:
        """None if the form must be shown again: it has errors, it was refused, or another row was asked for."""
        if self.errors or "more" in self.texts:
            return None
        try:
            return await send()
        except UnauthenticatedError:
            raise
        except EpiplanError as error:
            self.refusal = error
            return None

    def read(self) -> RunSpec:
        """Sound only if `errors` is then empty."""
        spec, reading = RunSpec(), Reading(self.texts)
        options, model_path = getattr(spec, self.study.name), f"{self.study.name}.model"
        options.SetInParent()
        reading.fill(options, f"{self.study.name}.")
        common = Reading({name: self.texts[name] for name in _COMMON if name in self.texts})
        common.fill(spec)
        if hasattr(options, "model") and model_path not in self.texts:
            reading.errors[model_path] = "Choose a built-in model, or a file of your own."
        self.errors = reading.errors | common.errors | self.errors
        return spec

    def layout(self, first: Sequence[Input], folded: Sequence[Input] = ()) -> "Layout":
        """The page's own inputs go before the study's leading ones, or are folded away after the rest."""
        name = self.study.name
        own = inputs_for(RunSpec.DESCRIPTOR.fields_by_name[name].message_type, self.texts, f"{name}.")
        rest = Input("", "", "group", children=own)
        leading = [_taken(rest, f"{name}.{path}", label) for path, label in self.study.lead.items()]
        if self.study.updates or "previous_run_id" in self.texts:
            rest.children.append(Input("previous_run_id", "Run to update", hint=_PREVIOUS_HINT))
        rest.children += [Input("labels", "Labels", "lines", _LABELS_HINT), *folded]
        layout = Layout([*first, *filter(None, leading)], rest)
        for one in layout.every:
            one.value = self.texts.get(one.path, one.value)
            one.error = self.errors.get(one.path, "")
            one.grown = one.path == self.texts.get("more")
        if self.refusal:
            if faulty := at_fault(self.refusal, [*layout.lead, *rest.children]):
                faulty.error = in_page_terms(in_plain_words(self.refusal, faulty), name)
            else:
                layout.refusal = in_page_terms(str(self.refusal), name)
        return layout


@dataclass
class Layout:
    lead: list[Input]
    rest: Input
    #: An error that belongs to no single input.
    refusal: str = ""

    @property
    def every(self) -> list[Input]:
        return [one for top in (*self.lead, *self.rest.children) for one in top.walk()]

    @property
    def faulty(self) -> list[Input]:
        return [one for one in self.every if one.error]


def _taken(rest: Input, path: str, label: str) -> Input | None:
    for group in rest.walk():
        for one in group.children:
            if one.path == path:
                group.children.remove(one)
                one.label = label or one.label
                return one
    return None
