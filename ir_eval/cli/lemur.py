"""`morphseg export lemur`."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from ir_eval.cli.ir import SYSTEM_HELP, DocumentFields, Judgments, ModelFile, TopicFields, Topics, given, joined
from ir_eval.collections import load_collection
from ir_eval.experiment.builder import SystemBuilder
from ir_eval.experiment.config import parse_system
from ir_eval.experiment.systems import input_files, language_of, learns_alone
from ir_eval.index.bm25 import K1, B, check_ranker
from ir_eval.index.lemur import export
from morphseg.cli import options
from morphseg.cli.train import mention_pretrained
from morphseg.errors import InputError
from morphseg.log import notice
from morphseg.readers.annotations.reading import Choices
from morphseg.text.spelling import Spelling


def lemur(
    collection: Annotated[str, Argument(metavar="COLLECTION", help="A folder, a file of documents or irds:NAME.")],
    output: options.OutputFolder,
    system: Annotated[str, Option(metavar="NAME", help=SYSTEM_HELP)] = "morphs",
    model: ModelFile = None,
    overrides: options.OverridePaths = None,
    annotation_columns: options.AnnotationColumns = None,
    skip_unaligned: options.SkipUnaligned = False,
    language: options.Language = None,
    pretrained: options.Pretrained = None,
    keep_marks: options.KeepMarks = False,
    word_characters: options.WordCharacters = "",
    topics: Topics = None,
    qrels: Judgments = None,
    topic_fields: TopicFields = None,
    document_fields: DocumentFields = None,
    k1: Annotated[float, Option("--k1", help="Okapi's saturation of counts.")] = K1,
    b: Annotated[float, Option("--b", help="Okapi's correction for length.")] = B,
    seed: options.Seed = 0,
    encoding: options.Encoding = None,
) -> None:
    """A collection re-tokenized for Lemur and Indri."""
    check_ranker("okapi", k1, b)
    chosen = parse_system(system, given(model=model, pretrained=pretrained, overrides=overrides or None))
    if overrides and not chosen.overrides:
        raise InputError(f"--system {system} uses no model, so it takes no overrides. Choose one such as stem.")
    if pretrained and not chosen.pretrained:
        raise InputError(f"--system {system} trains no model, so it takes no --pretrained. Choose one such as stem.")
    if learns_alone(chosen):
        mention_pretrained(language)
    language = language_of([chosen], language)
    loaded = load_collection(
        collection,
        topics=topics,
        qrels=qrels,
        topic_fields=joined(topic_fields),
        document_fields=joined(document_fields),
        language=language,
        encoding=encoding,
        on_disk=True,
    )
    builder = SystemBuilder(
        loaded.documents.values(),
        Spelling.of(language, keep_marks, word_characters),
        seed,
        encoding,
        Choices(annotation_columns, skip_unaligned),
    )
    builder.check(chosen)
    export(loaded, builder.term_maker(chosen), Path(output), input_files(chosen), k1=k1, b=b)
    notice.info("In %s, run: IndriBuildIndex index.xml stopper.xml; IndriRunQuery queries.xml stopper.xml", output)
